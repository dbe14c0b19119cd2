//go:build !linux

package capped

// Delegate leaves the command to this process: caps are read only on Linux.
func Delegate() (code int, delegated bool, err error) { return 0, false, nil }
