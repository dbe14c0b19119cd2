package circuittest

import "testing"

func TestTextRoundTrips(t *testing.T) {
	const text = "cx a b; p(-3/16) c; mcz a z 30; mcp(-1/2); rtof3_dg d c b a"
	if got := Format(Parse(text)); got != text {
		t.Errorf("got %q", got)
	}
}

func TestSame(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"h a; z a; h a", "x a", true},
		{"sx a; sx a", "x a", true},
		{"ry(1/4) a", "z a; h a", true},
		{"rz(1/4) a; mcp(1/8)", "s a", true},
		{"ccx a b c", "mcx a b c", true},
		{"rz(1/4) a", "s a", false},
		{"rtof a b c", "ccx a b c", false},
		{"x a; z a; x a; z a", "", false},
	} {
		if err := Same(Parse(c.a), Parse(c.b), 3); (err == nil) != c.same {
			t.Errorf("%q against %q: %v", c.a, c.b, err)
		}
	}
}

func TestSamePermutation(t *testing.T) {
	if err := SamePermutation(Parse("rtof a b c"), Parse("ccx a b c"), 3); err != nil {
		t.Error(err)
	}
	if SamePermutation(Parse("h a"), Parse("h a"), 1) == nil || SamePermutation(Parse("x a"), nil, 1) == nil {
		t.Error("a superposition or a flip went unnoticed")
	}
}
