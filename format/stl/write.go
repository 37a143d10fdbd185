package stl

import (
	"fmt"
	"io"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
)

// Options adjusts [Write].
type Options struct {
	// Text writes ASCII, which keeps full precision. Binary is rounded to 32-bit numbers.
	Text bool
	// Name is the solid's name in an ASCII file.
	Name string
	// Colors stores each triangle's colour in a binary file, as VisCAM does. It is no part of the
	// standard, and a few programs refuse such files.
	Colors bool
}

// Write writes a mesh as an STL.
func Write(w io.Writer, mesh *geom.Mesh, options Options) error {
	if err := meshio.CheckFloat32(mesh); err != nil {
		return err
	}
	out := meshio.NewWriter(w)
	if options.Text {
		writeText(out, mesh, meshio.Token(options.Name))
	} else {
		writeBinary(out, mesh, options.Colors)
	}
	return out.Flush()
}

func writeText(out *meshio.Writer, mesh *geom.Mesh, name string) {
	out.Text("solid " + name + "\n")
	for i := range mesh.Triangles {
		a, b, c := mesh.Triangle(i)
		out.Vec3("  facet normal ", meshio.FaceNormal(a, b, c)).Text("\n    outer loop")
		out.Vec3("\n      vertex ", a).Vec3("\n      vertex ", b).Vec3("\n      vertex ", c)
		out.Text("\n    endloop\n  endfacet\n")
	}
	out.Text("endsolid " + name + "\n")
}

func writeBinary(out *meshio.Writer, mesh *geom.Mesh, colored bool) {
	out.Text(fmt.Sprintf("%-*s", commentSize, "Binary STL from Hewn")).Uint32(uint32(len(mesh.Triangles)))
	for i := range mesh.Triangles {
		a, b, c := mesh.Triangle(i)
		n := meshio.FaceNormal(a, b, c)
		out.Float32s(n.X, n.Y, n.Z, a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z)
		var spare uint16
		if m := mesh.Material(i); colored && m != nil {
			color := meshio.ColorOf(m)
			spare = 1<<15 | uint16(color[0]>>3)<<10 | uint16(color[1]>>3)<<5 | uint16(color[2]>>3)
		}
		out.Bytes(byte(spare), byte(spare>>8))
	}
}
