// Package off reads and writes meshes in Geomview's Object File Format.
package off

import (
	"io"
	"regexp"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// keyword's letters say what a vertex has: texture coordinates, a colour, a normal, a fourth
// coordinate, a stated dimension.
var keyword = regexp.MustCompile(`^(?i:(ST)?(C)?)(N)?((?i:C))?(4)?(n)?(?i:OFF)`)

type reader struct {
	*meshio.Scanner
	hasUV, hasColor, hasNormal, homogeneous bool

	vertices, normals []geom.Vec3
	uvs               []geom.Vec2
	colors            []meshio.RGBA
	palette           meshio.Palette
	faces             meshio.Faces
}

// Read reads a text OFF, or one of its kin such as COFF and NOFF, as a welded mesh. Faces may be
// concave. Colours of faces or vertices become materials.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*geom.Mesh, error) {
	file, err := input.From(r, "OFF", nil)
	if err != nil {
		return nil, err
	}
	in := reader{Scanner: meshio.NewScanner(file, file.Text())}
	vertices, faces := in.header(file)
	in.vertices = make([]geom.Vec3, 0, vertices)
	for ; vertices > 0 && in.Running(); vertices-- {
		in.vertex()
	}
	in.faces.Grow(faces)
	for ; faces > 0 && in.Running(); faces-- {
		in.face()
	}
	if in.Err != nil {
		return nil, in.Err
	}
	extra := meshio.Attributes{Material: in.palette.ByVertex(in.colors)}
	if in.hasNormal {
		extra.Normal = func(corner int) geom.Vec3 { return in.normals[in.faces.Corners[corner]] }
	}
	if in.hasUV {
		extra.UV = func(corner int) geom.Vec2 { return in.uvs[in.faces.Corners[corner]] }
	}
	return in.faces.Mesh(file, in.vertices, extra)
}

// header reads the keyword, which may be missing or have the counts glued to it, and the counts.
func (r *reader) header(file *input.File) (vertices, faces int) {
	r.Advance()
	if match := keyword.FindSubmatch(r.Text[r.Pos:min(r.Pos+16, len(r.Text))]); match != nil {
		r.Pos += len(match[0])
		r.hasUV, r.hasNormal, r.homogeneous = match[1] != nil, match[3] != nil, match[5] != nil
		r.hasColor = match[2] != nil || match[4] != nil
		if start := r.Pos; meshio.Is(r.Word(), "binary") {
			r.Failf("binary OFF is not supported; save it as text")
		} else {
			r.Pos = start
		}
		r.Advance()
		if match[6] != nil {
			r.dimension()
		}
	} else if _, n := meshio.ParseInt(r.Text[r.Pos:]); n == 0 {
		r.Expected(`"OFF"`)
	}
	v := r.Int()
	r.Advance()
	f := r.Int()
	const leastVertex, leastFace = len("0 0 0\n"), len("0\n")
	if v < 0 || f < 0 || v > int64(r.Left()/leastVertex) || f > int64(r.Left()/leastFace) {
		r.Failf("the header promises %d vertices and %d faces, but only %d bytes follow", v, f, r.Left())
	} else if err := meshio.CheckCount(file, "vertices or faces", max(v, f)); err != nil {
		r.Failf("%w", err)
	}
	r.EndLine()
	if r.Err != nil {
		return 0, 0
	}
	return int(v), int(f)
}

// dimension reads the number after nOFF. In lower case that is also NOFF, which has the counts there.
func (r *reader) dimension() {
	start := r.Pos
	dimension := r.Int()
	if r.More() && dimension != 3 && !r.hasNormal {
		r.Pos, r.hasNormal = start, true
	} else if dimension != 3 {
		r.Failf("the vertices have %d dimensions, not 3", dimension)
	}
	r.Advance()
}

func (r *reader) vertex() {
	r.Advance()
	v := r.Vec3()
	if r.homogeneous {
		v = v.Scale(1 / r.Float())
		if !v.IsFinite() {
			r.Failf("the vertex lies at infinity")
		}
	}
	r.vertices = append(r.vertices, v)
	if r.hasNormal {
		r.normals = append(r.normals, meshio.Direction(geom.V(r.LaxFloat(), r.LaxFloat(), r.LaxFloat())))
	}
	if r.hasColor || r.hasUV {
		var room [6]float64
		rest := r.numbers(room[:0])
		if r.hasUV {
			rest = meshio.Pad(rest, 2)
			r.uvs, rest = append(r.uvs, geom.V2(rest[len(rest)-2], rest[len(rest)-1])), rest[:len(rest)-2]
		}
		if r.hasColor {
			r.colors = append(r.colors, color(rest))
		}
	}
	r.EndLine()
}

func (r *reader) face() {
	r.Advance()
	corners := r.Int()
	if corners < 0 {
		r.Expected("the number of a face's corners")
	}
	for ; corners > 0 && r.Err == nil; corners-- {
		r.Advance()
		index := r.Int()
		if index < 0 || index >= int64(len(r.vertices)) {
			r.Failf("the face uses vertex %d, but they run from 0 to %d", index, len(r.vertices)-1)
		}
		r.faces.Corners = append(r.faces.Corners, uint32(index))
	}
	var m *material.Material
	var room [4]float64
	if rest := r.numbers(room[:0]); len(rest) >= 3 { // one number would index a colour map
		m = r.palette.Material(color(rest))
	}
	r.faces.Close(m)
	r.EndLine()
}

// numbers fills list from the rest of the line.
func (r *reader) numbers(list []float64) []float64 {
	for len(list) < cap(list) && r.More() {
		list = append(list, r.LaxFloat())
	}
	return list
}

// color reads channels that run to 1, or to 255 if any is larger.
func color(channels []float64) meshio.RGBA {
	if len(channels) < 3 {
		return meshio.Unpainted
	}
	c, full := meshio.RGBA{3: 255}, 1.0
	if slices.Max(channels) > 1 {
		full = 255
	}
	for k, v := range channels[:min(4, len(channels))] {
		if k == 3 && v <= 1 {
			full = 1
		}
		c[k] = meshio.Channel(v / full)
	}
	return c
}

// Write writes a mesh as a text OFF, in full precision and with its vertices as they are numbered.
// A triangle with a material gets its colour.
func Write(w io.Writer, mesh *geom.Mesh) error {
	if err := mesh.Validate(); err != nil {
		return err
	}
	out := meshio.NewWriter(w)
	out.Int("OFF\n", len(mesh.Vertices)).Int(" ", len(mesh.Triangles)).Text(" 0\n")
	for _, v := range mesh.Vertices {
		out.Vec3("", v).Text("\n")
	}
	colorOf := meshio.Colors(mesh)
	for i, t := range mesh.Triangles {
		out.Triangle("3 ", t)
		if mesh.Material(i) != nil {
			c := colorOf(i)
			out.Int(" ", int(c[0])).Int(" ", int(c[1])).Int(" ", int(c[2]))
			if c[3] != 255 || max(c[0], c[1], c[2]) == 1 { // alone, channels of 1 would read as full
				out.Int(" ", int(c[3]))
			}
		}
		out.Text("\n")
	}
	return out.Flush()
}
