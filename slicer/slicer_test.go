package slicer_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/slicer"
)

// step returns a block of 4 by 2 by 2 with a quarter cut away.
func step() *brep.Solid {
	block, notch := csg.Box(geom.V(0, 0, 0), geom.V(4, 2, 2)), csg.Box(geom.V(2, 0, 1), geom.V(4, 2, 2))
	solid, err := csg.ToBrep(context.Background(), csg.Difference(block, notch), csg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return solid
}

func ExampleSlice() {
	dir, err := os.MkdirTemp("", "layers")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	stack, err := slicer.Slice(context.Background(), step(), slicer.Options{Step: 1, Output: filepath.Join(dir, "mask%02d.png")})
	if err != nil {
		log.Fatal(err)
	}
	for _, layer := range stack.Layers {
		fmt.Printf("%s at %g has the area %.3g\n", filepath.Base(layer.File), layer.Height, layer.Area)
	}
	fmt.Println(stack.Screen.Width, "by", stack.Screen.Height, "pixels")
	// Output:
	// mask00.png at 0.5 has the area 8
	// mask01.png at 1.5 has the area 4
	// 82 by 42 pixels
}

func TestBadOptionsAreRefused(t *testing.T) {
	dir := t.TempDir()
	mask := filepath.Join(dir, "a.png")
	for _, c := range []struct {
		options slicer.Options
		cause   error
	}{
		{options: slicer.Options{Axis: "w"}},
		{options: slicer.Options{Heights: []float64{math.NaN()}}},
		{options: slicer.Options{Step: math.NaN()}},
		{options: slicer.Options{Layers: -1}},
		{options: slicer.Options{Step: 1, Layers: 2}},
		{options: slicer.Options{Output: mask + ".stl"}},
		{options: slicer.Options{Output: mask, Width: 9, Height: 9}},
		{slicer.Options{Step: 1e-9}, slicer.ErrTooManyLayers},
		{slicer.Options{Output: mask, Pixel: 1e-9}, slicer.ErrTooManyPixels},
	} {
		_, err := slicer.Slice(t.Context(), step(), c.options)
		if left, _ := os.ReadDir(dir); err == nil || c.cause != nil && !errors.Is(err, c.cause) || len(left) > 0 {
			t.Errorf("%+v gives %v, and leaves %v", c.options, err, left)
		}
	}
}
