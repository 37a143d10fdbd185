package main

import (
	"testing"

	"github.com/hewn3d/hewn/internal/simd/gen"
)

func TestTheGeneratedFilesAreCurrent(t *testing.T) {
	generated, err := files()
	if err != nil {
		t.Fatal(err)
	}
	if stale := gen.Stale("..", generated); stale != nil {
		t.Errorf("%v are out of date: run go generate ./render/internal/denoise", stale)
	}
}
