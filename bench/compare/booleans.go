package main

import (
	"fmt"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
)

var operations = map[string]func(...csg.Solid) csg.Solid{
	"union":        csg.Union,
	"intersection": csg.Intersection,
	"difference":   func(s ...csg.Solid) csg.Solid { return csg.Difference(s[0], s[1:]...) },
}

func booleans(b *bench) error {
	heading(fmt.Sprintf("Manifold 3.5 as WebAssembly, which has one thread. From welded triangles to the result, the best of %d runs; volumes are compared.", b.runs()),
		"Operation", "Triangles", "Hewn, 1 thread, ms", fmt.Sprintf("Hewn, %d threads, ms", threads), "Manifold, ms", "Times as fast, 1 thread", "Times as fast")
	var alone, together []float64
	for _, c := range []struct {
		operation, first, second string
		quarterings              int
	}{
		{"union", "armadillo", "bunny00", 0},
		{"difference", "fandisk_large", "armadillo", 0},
		{"intersection", "bunny00", "refined_elephant", 0},
		{"difference", "bunny00", "armadillo", 1},
	}[:b.size(4, 3)] {
		var meshes [2]*geom.Mesh
		for i, name := range []string{c.first, c.second} {
			mesh, err := b.model(name, c.quarterings)
			if err != nil {
				return err
			}
			meshes[i] = placed(mesh, geom.Rotate(geom.V(3, 1, 2), 50*float64(i)))
			if err := b.writeArrays(fmt.Sprint(i), meshes[i]); err != nil {
				return err
			}
		}
		var manifold struct{ Seconds, Volume float64 }
		if err := b.node(&manifold, "manifold.mjs", c.operation, "2", fmt.Sprint(b.runs())); err != nil {
			return err
		}
		var result *brep.Solid
		evaluate := func() (err error) {
			result, err = csg.ToBrep(b.ctx, operations[c.operation](csg.Mesh(meshes[0]), csg.Mesh(meshes[1])), csg.Options{})
			return err
		}
		restore := oneThread()
		one, err := best(b.runs(), evaluate)
		restore()
		if err != nil {
			return err
		}
		all, err := best(b.runs(), evaluate)
		if err != nil {
			return err
		}
		name := fmt.Sprintf("%s of %s and %s", c.operation, c.first, c.second)
		if err := agree("the volume of the "+name, result.Volume(), manifold.Volume, 1e-6); err != nil {
			return err
		}
		row(name, len(meshes[0].Triangles)+len(meshes[1].Triangles), 1000*one, 1000*all, 1000*manifold.Seconds, manifold.Seconds/one, manifold.Seconds/all)
		alone, together = append(alone, manifold.Seconds/one), append(together, manifold.Seconds/all)
	}
	fmt.Printf("\nGeometric means: %.2f on one thread, %.2f on %d.\n", mean(alone), mean(together), threads)
	return nil
}
