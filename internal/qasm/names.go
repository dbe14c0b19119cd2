package qasm

import (
	"fmt"
	"strconv"
	"strings"
)

const (
	variablePrefix   = "v_"
	physicalRegister = "$"
)

// RegisterName returns the register of a variable: "v_" and its name, with "__" and two hex digits for each byte
// that is not a letter or a digit. An underscore stays as it is, unless another underscore would follow it.
func RegisterName(variable string) string {
	name := []byte(variablePrefix)
	for i := range len(variable) {
		c := variable[i]
		if isAlphanumeric(c) || c == '_' && (i+1 == len(variable) || isAlphanumeric(variable[i+1])) {
			name = append(name, c)
		} else {
			name = fmt.Appendf(name, "__%02x", c)
		}
	}
	return string(name)
}

// VariableName is the inverse of RegisterName. It reports whether the register is that of any variable.
func VariableName(register string) (string, bool) {
	var name []byte
	for rest := strings.TrimPrefix(register, variablePrefix); rest != ""; {
		c, size := rest[0], 1
		if len(rest) >= 4 && rest[:2] == "__" {
			if code, err := strconv.ParseUint(rest[2:4], 16, 8); err == nil {
				c, size = byte(code), 4
			}
		}
		name, rest = append(name, c), rest[size:]
	}
	return string(name), RegisterName(string(name)) == register
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isAlphanumeric(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' }

// elementNames spells every qubit or bit of the registers.
func elementNames(registers []Register) []string {
	names := make([]string, 0, total(registers))
	for _, r := range registers {
		for i := range r.Size {
			if r.Name == physicalRegister {
				names = append(names, r.Name+strconv.Itoa(i))
			} else {
				names = append(names, r.Name+"["+strconv.Itoa(i)+"]")
			}
		}
	}
	return names
}

// parameterName names a definition's parameter after the qubit that it is first called on: q_a_3 for v_a[3].
// The prefix changes so that it cannot hide the register of a variable a_3.
func parameterName(qubit string) string {
	if rest, isVariable := strings.CutPrefix(qubit, variablePrefix); isVariable {
		qubit = "q_" + rest
	}
	return strings.Replace(strings.TrimSuffix(qubit, "]"), "[", "_", 1)
}
