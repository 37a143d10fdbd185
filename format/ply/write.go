package ply

import (
	"io"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
)

// Options adjusts [Write].
type Options struct {
	// Text writes ASCII instead of little-endian binary.
	Text bool
}

// Write writes a mesh as a PLY, with its vertices as they are numbered and, if it has materials, a
// colour on each face. Coordinates are doubles, unless floats hold them all exactly.
func Write(w io.Writer, mesh *geom.Mesh, options Options) error {
	if err := mesh.Validate(); err != nil {
		return err
	}
	encoding, coordinate := "binary_little_endian", "float"
	if options.Text {
		encoding = "ascii"
	}
	if slices.ContainsFunc(mesh.Vertices, func(v geom.Vec3) bool { return geom.VecFrom(v.Array32()) != v }) {
		coordinate = "double"
	}
	out := meshio.NewWriter(w)
	out.Int("ply\nformat "+encoding+" 1.0\ncomment Made by Hewn\nelement vertex ", len(mesh.Vertices))
	for _, axis := range []string{"x", "y", "z"} {
		out.Text("\nproperty " + coordinate + " " + axis)
	}
	out.Int("\nelement face ", len(mesh.Triangles)).Text("\nproperty list uchar int vertex_indices\n")
	colorOf := meshio.Colors(mesh)
	if colorOf != nil {
		out.Text("property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n")
	}
	out.Text("end_header\n")

	for _, v := range mesh.Vertices {
		switch {
		case options.Text:
			out.Vec3("", v).Text("\n")
		case coordinate == "float":
			out.Float32s(v.X, v.Y, v.Z)
		default:
			out.Float64s(v.X, v.Y, v.Z)
		}
	}
	for i, t := range mesh.Triangles {
		var channels []byte
		if colorOf != nil {
			color := colorOf(i)
			channels = color[:]
		}
		if !options.Text {
			out.Bytes(3).Uint32(t[0]).Uint32(t[1]).Uint32(t[2]).Bytes(channels...)
			continue
		}
		out.Triangle("3 ", t)
		for _, c := range channels {
			out.Int(" ", int(c))
		}
		out.Text("\n")
	}
	return out.Flush()
}
