package memory

import (
	"errors"
	"runtime/debug"
	"strings"
	"testing"
)

func TestCheckGivesTheEstimate(t *testing.T) {
	if err := Check("a small tree", 1e6); err != nil {
		t.Fatal(err)
	}
	err := Check("a deep tree", 2.5e15)
	if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "a deep tree") || !strings.Contains(err.Error(), "2.5 PB") {
		t.Fatalf("got %v", err)
	}
}

func TestLimitHeedsTheRuntime(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	if got := Limit(); got != 50<<20 {
		t.Fatalf("limit %d", got)
	}
}
