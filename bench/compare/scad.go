package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// scadModels converts each file of models/. Their variable n sets the amount of work.
func scadModels(b *bench) error {
	models, err := filepath.Glob(b.source("models/*.scad"))
	if err == nil {
		err = b.buildHewn()
	}
	if err != nil {
		return err
	}
	var flags []string
	if b.quick {
		flags = []string{"-D", "n=2"}
	}
	heading("From source to STL, on one thread each. Hewn's whole process; OpenSCAD as WebAssembly with Manifold, from cold but without loading. One run each; volumes are compared.",
		"Model", "Triangles", "Hewn, s", "OpenSCAD, s", "Times as fast")
	var ratios []float64
	for _, model := range models {
		var openscad struct{ Seconds float64 }
		if err := b.node(&openscad, "openscad.mjs", append([]string{model}, flags...)...); err != nil {
			return err
		}
		seconds, err := b.timeCommand(1, append([]string{b.program, "convert", model, "-o", "hewn.stl", "--threads=1"}, flags...)...)
		if err != nil {
			return err
		}
		ours, err := b.readMesh("hewn.stl")
		if err != nil {
			return err
		}
		theirs, err := b.readMesh("openscad.stl")
		if err != nil {
			return err
		}
		name := strings.TrimSuffix(filepath.Base(model), ".scad")
		if err := agree("the volume of "+name, ours.Volume(), theirs.Volume(), 1e-3); err != nil {
			return err
		}
		row(name, len(ours.Triangles), seconds, openscad.Seconds, openscad.Seconds/seconds)
		ratios = append(ratios, openscad.Seconds/seconds)
	}
	fmt.Printf("\nGeometric mean: %.2f.\n", mean(ratios))
	return nil
}
