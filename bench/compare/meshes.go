package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
)

func random() *rand.Rand { return rand.New(rand.NewPCG(7, 11)) }

func direction(r *rand.Rand) geom.Vec3 {
	return geom.V(r.NormFloat64(), r.NormFloat64(), r.NormFloat64()).Unit()
}

// readMesh returns the triangles of a file as they are stored.
func (b *bench) readMesh(name string) (*geom.Mesh, error) {
	s, err := hewn.Open(b.ctx, b.path(name), hewn.Options{})
	if err != nil {
		return nil, err
	}
	mesh, ok := hewn.StoredMesh(s)
	if !ok {
		return nil, fmt.Errorf("%s holds no triangles", name)
	}
	return mesh, nil
}

// model returns a mesh of CGAL's data set, upright in the cube from -1 to 1, with each triangle
// quartered so many times. A quick run gets a small mesh in place of any, whatever the tables call it.
func (b *bench) model(name string, quarterings int) (*geom.Mesh, error) {
	if err := b.unpack(); err != nil {
		return nil, err
	}
	if b.quick {
		name, quarterings = "elephant", 0
	}
	mesh, err := b.readMesh("data/meshes/" + name + ".off")
	if err != nil {
		return nil, err
	}
	for range quarterings {
		mesh = quartered(mesh)
	}
	box := mesh.Bounds()
	scale := geom.Scale(geom.V(2, 2, 2).Scale(1 / box.Size().MaxAbs()))
	return placed(mesh, geom.Translate(box.Center().Neg()).Then(scale).Then(geom.Rotate(geom.V(1, 0, 0), 90))), nil
}

// placed returns a mesh moved and then rounded to float32, so that every program gets the same numbers.
func placed(mesh *geom.Mesh, t geom.Transform) *geom.Mesh {
	moved := &geom.Mesh{Triangles: mesh.Triangles}
	for _, v := range mesh.Vertices {
		moved.Vertices = append(moved.Vertices, geom.VecFrom(t.Point(v).Array32()))
	}
	return moved
}

func quartered(mesh *geom.Mesh) *geom.Mesh {
	fine := &geom.Mesh{}
	for i := range mesh.Triangles {
		a, b, c := mesh.Triangle(i)
		n := uint32(len(fine.Vertices))
		fine.Vertices = append(fine.Vertices, a, b, c, a.Add(b).Scale(0.5), b.Add(c).Scale(0.5), c.Add(a).Scale(0.5))
		fine.Triangles = append(fine.Triangles, [][3]uint32{{n, n + 3, n + 5}, {n + 3, n + 1, n + 4}, {n + 5, n + 4, n + 2}, {n + 3, n + 4, n + 5}}...)
	}
	return fine.Weld()
}

// writeArrays writes a mesh for the drivers: name.vertices with three float32 each, and
// name.triangles with three uint32 each.
func (b *bench) writeArrays(name string, mesh *geom.Mesh) error {
	vertices := make([][3]float32, len(mesh.Vertices))
	for i, v := range mesh.Vertices {
		vertices[i] = v.Array32()
	}
	if err := writeNumbers(b, name+".vertices", vertices); err != nil {
		return err
	}
	return writeNumbers(b, name+".triangles", mesh.Triangles)
}

func writeNumbers[T any](b *bench, name string, values []T) error {
	data, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		return err
	}
	return b.write(name, data)
}

// readFloats returns the last count float32 of a file, so it also skips the header of a PFM.
func (b *bench) readFloats(name string, count int) ([]float32, error) {
	data, err := os.ReadFile(b.path(name))
	if err != nil {
		return nil, err
	}
	values := make([]float32, count)
	return values, binary.Read(bytes.NewReader(data[max(0, len(data)-4*count):]), binary.LittleEndian, values)
}
