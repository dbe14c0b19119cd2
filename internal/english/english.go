// Package english words the parts of messages that every stage needs.
package english

import "fmt"

// Count writes a number of things, as "1 qubit" or "2 qubits".
func Count(n any, thing string) string {
	number := fmt.Sprint(n)
	if number == "1" {
		return "1 " + thing
	}
	return number + " " + thing + "s"
}
