//go:build !linux

package memory

func usableBytes() uint64 { return uncapped }
