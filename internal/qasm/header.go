package qasm

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
)

// headerFormat is the number of the header format that Write writes, and the newest that Read knows.
const headerFormat = 1

const formatPrefix = "qsmtc format "

// Header is the comment that says what a program is. Later releases read it, so keys keep their meaning for good.
type Header struct {
	Flags     []string // the words of the flags that differ from their defaults: "--emit", "grover", "--reduce"
	Formula   string   // the formula's file name, without its folder
	Variables []Variable
	Qubits    int
	Cost      circuit.Cost
	Fields    []Field // all other lines, in order
}

// Variable is a variable of the formula.
type Variable struct {
	Name     string
	Width    int    // 0 for a Bool
	Register string // empty if none of its bits is searched
}

// Bits returns how many bits the variable has in the formula.
func (v Variable) Bits() int { return max(v.Width, 1) }

// Field is a "key: value" line. The key is lower-case words, and may repeat; the value is any text at all.
type Field struct{ Key, Value string }

// Add appends one line for each value.
func (h *Header) Add(key string, values ...string) {
	for _, value := range values {
		h.Fields = append(h.Fields, Field{key, value})
	}
}

// Keys of the lines that describe a program. Later releases read them, so they never change.
const (
	KeyIterations    = "iterations"
	KeySolutions     = "solutions"
	KeySolutionsFrom = "solutions from"
	KeySuccess       = "success"
	KeyWindow        = "window"
)

// Values returns the values of a key, in order. A nil Header has none.
func (h *Header) Values(key string) []string {
	if h == nil {
		return nil
	}
	var values []string
	for _, f := range h.Fields {
		if f.Key == key {
			values = append(values, f.Value)
		}
	}
	return values
}

// Value returns the first value of a key.
func (h *Header) Value(key string) (value string, found bool) {
	if values := h.Values(key); len(values) > 0 {
		return values[0], true
	}
	return "", false
}

// Flag reports whether a flag, named without its dashes, is listed, and returns its value if it has one.
// A nil Header lists none.
func (h *Header) Flag(name string) (value string, found bool) {
	if h == nil {
		return "", false
	}
	for i, word := range h.Flags {
		if word == "--"+name {
			if i+1 < len(h.Flags) && !strings.HasPrefix(h.Flags[i+1], "--") {
				value = h.Flags[i+1]
			}
			return value, true
		}
	}
	return "", false
}

// costItem ties a number of the cost line to its key, which is that of the JSON report.
type costItem struct {
	key   string
	value *int
}

func (h *Header) costItems() []costItem {
	c := &h.Cost
	return []costItem{
		{"qubits", &h.Qubits}, {"cx", &c.CX}, {"t", &c.T}, {"toffoli", &c.Toffoli},
		{"rotations", &c.Rotations}, {"depth", &c.Depth}, {"cx_depth", &c.CXDepth},
	}
}

// write hands each line, without its comment mark, to emit.
func (h *Header) write(emit func(line string)) {
	field := func(key, value string) { emit(strings.TrimSuffix(key+": "+value, " ")) }
	field(formatPrefix+strconv.Itoa(headerFormat), escape(strings.Join(h.Flags, " ")))
	field("formula", escape(h.Formula))
	for _, v := range h.Variables {
		field("variable", v.text())
	}
	var costs []string
	for _, item := range h.costItems() {
		costs = append(costs, fmt.Sprintf("%s %d", item.key, *item.value))
	}
	field("cost", strings.Join(costs, ", "))
	for _, f := range h.Fields {
		field(f.Key, escape(f.Value))
	}
}

func (v Variable) text() string {
	text := `"` + strings.ReplaceAll(escape(v.Name), `"`, `\x22`) + `" `
	if v.Width == 0 {
		text += "Bool"
	} else {
		text += "(_ BitVec " + strconv.Itoa(v.Width) + ")"
	}
	if v.Register != "" {
		text += " in " + v.Register
	}
	return text
}

// startHeader returns the header that a comment opens, or nil if it opens none.
func startHeader(comment string) (*Header, *fault.Error) {
	rest, opens := strings.CutPrefix(comment, formatPrefix)
	number, flags, hasColon := strings.Cut(rest, ":")
	format, err := strconv.ParseUint(number, 10, 31)
	switch {
	case !opens || !hasColon || errors.Is(err, strconv.ErrSyntax):
		return nil, nil
	case format != headerFormat:
		return nil, fault.New(fault.Input, "this program is in format %.20s, and this qsmtc reads format %d", number, headerFormat).
			Hint("install a newer qsmtc, or compile the formula again with this one")
	}
	return &Header{Flags: strings.Fields(unescape(flags))}, nil
}

// readLine takes in a comment that follows the format line, and reports whether it is well formed.
// Lines with no key, and costs of unknown name, are passed over: a later release may add some.
func (h *Header) readLine(comment string) bool {
	key, value, keyed := strings.Cut(comment, ":")
	value = strings.TrimSpace(value)
	switch {
	case !keyed:
	case key == "formula":
		h.Formula = unescape(value)
	case key == "variable":
		v, ok := readVariable(value)
		h.Variables = append(h.Variables, v)
		return ok
	case key == "cost":
		return h.readCost(value)
	default:
		h.Add(key, unescape(value))
	}
	return true
}

func readVariable(text string) (v Variable, ok bool) {
	text, opened := strings.CutPrefix(text, `"`)
	name, text, closed := strings.Cut(text, `" `)
	sort, register, _ := strings.Cut(text, " in ")
	v = Variable{Name: unescape(name), Register: register}
	if !opened || !closed || sort == "Bool" {
		return v, opened && closed
	}
	width, err := strconv.ParseUint(strings.TrimSuffix(strings.TrimPrefix(sort, "(_ BitVec "), ")"), 10, 31)
	v.Width = int(width)
	return v, err == nil && 0 < width && width <= MaxQubits
}

func (h *Header) readCost(text string) bool {
	for pair := range strings.SplitSeq(text, ",") {
		key, number, _ := strings.Cut(strings.TrimSpace(pair), " ")
		for _, item := range h.costItems() {
			if item.key != key {
				continue
			}
			value, err := strconv.Atoi(number)
			if err != nil || value < 0 {
				return false
			}
			*item.value = value
		}
	}
	return true
}
