package golden

import (
	"runtime"
	"testing"
)

func TestMemoryRunsOutPolitely(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the cap is read only on Linux")
	}
	t.Parallel()
	const refusal = "the cap on this process's memory"
	play(t, t.TempDir(), [][2]string{
		{`echo 'OPENQASM 3.0;include "stdgates.inc";qubit[16777216] q; z q[0];' > q16m.qasm`},
		{`echo '(declare-const x (_ BitVec 2))(assert (= x #b11))' > x3.smt2`},
		{"ulimit -v 4000000; qsmtc diff q16m.qasm q16m.qasm # exit 3", refusal},
		{"ulimit -v 4000000; qsmtc verify x3.smt2 q16m.qasm # exit 3", refusal},
		{`echo 'OPENQASM 2.0;include "qelib1.inc";qreg a[12];qreg b[12];creg c[12];h a;h b;cz a,b;measure a->c;' > wide.qasm`},
		{"ulimit -v 1800000; qsmtc sim wide.qasm # exit 3", refusal},
		// Nothing foresees a stream with no end, and nothing watches the cap on data.
		{"ulimit -d 250000; qsmtc compile - < /dev/zero # exit 3", "error: out of memory: " + refusal + " is 244 MB\nhint: raise the cap, as with ulimit -d\n"},
	})
}

func TestACapChangesNothingElse(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the cap is read only on Linux")
	}
	t.Parallel()
	const capped = "ulimit -v 4000000; "
	play(t, t.TempDir(), [][2]string{
		{`echo '(declare-const x (_ BitVec 2))(assert (= x #b11))' > x3.smt2 && qsmtc - < x3.smt2 > free.qasm 2> free.txt`},
		{capped + "qsmtc - < x3.smt2 > capped.qasm 2> capped.txt && cmp free.qasm capped.qasm && cmp free.txt capped.txt"},
		{capped + "qsmtc -q - -o /dev/stderr < x3.smt2 2> capped.qasm && cmp free.qasm capped.qasm"},
		{capped + "qsmtc verify /dev/fd/3 free.qasm 3< x3.smt2", "ok (exhaustive"},
		{capped + "qsmtc missing.smt2 # exit 2", "cannot read missing.smt2"},
		// The pipe opens only once the child reads it.
		{capped + "mkfifo pipe; qsmtc pipe & exec 3> pipe; kill $!; wait $! # exit 130", "interrupted"},
	})
}
