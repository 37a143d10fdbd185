// Package obj reads and writes Wavefront OBJ meshes, with their MTL materials and textures.
package obj

import (
	"bytes"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// reference follows the indices that faces give into one of the lists of vertices, UVs and normals.
type reference struct {
	// byCorner holds an index plus one for each corner, or 0. It may end early. Vertices have none.
	byCorner []uint32
	// highest is the largest index, counting from 1, and at is its offset in the text. Faces may come
	// before what they refer to, so it is checked at the end.
	highest int64
	at      int
}

type reader struct {
	*meshio.Scanner
	file *input.File

	vertices, normals           []geom.Vec3
	uvs                         []geom.Vec2
	colors                      []meshio.RGBA
	vertexRef, uvRef, normalRef reference
	faces                       meshio.Faces
	library                     library
	current                     *material.Material
	firstUnknown, firstFreeForm int // offsets plus one
}

// Read reads an OBJ as one welded mesh. Faces may be concave; points, lines and free-form surfaces are
// left out. Material libraries and textures are looked up in assets, which may be nil; where they are
// missing, the faces have no material.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader, assets fs.FS) (*geom.Mesh, error) {
	file, err := input.From(r, "OBJ", assets)
	if err != nil {
		return nil, err
	}
	in := reader{Scanner: meshio.NewScanner(file, file.Text()), file: file, library: newLibrary(file)}
	if len(bytes.TrimSpace(in.Text)) == 0 {
		return nil, file.Errorf(0, 0, "the file is empty")
	}
	in.Text = joinLines(in.Text)
	in.reserve()
	for ; in.Running() && in.Advance(); in.EndLine() {
		in.statement()
	}
	if in.Err != nil {
		return nil, in.Err
	}
	return in.mesh()
}

// joinLines blanks each backslash that continues a line, and the line end after it. Comments often
// end in a Windows directory, and are not continued.
func joinLines(text []byte) []byte {
	if bytes.IndexByte(text, '\\') < 0 {
		return text
	}
	joined, end := text, 0
	for line := range bytes.Lines(text) {
		end += len(line)
		if content := bytes.TrimRight(line, " \t\n"); bytes.HasSuffix(content, []byte{'\\'}) && bytes.IndexByte(content, '#') < 0 {
			if &joined[0] == &text[0] {
				joined = bytes.Clone(text)
			}
			for i := end - len(line) + len(content) - 1; i < end; i++ {
				joined[i] = ' '
			}
		}
	}
	return joined
}

// reserve sizes the lists for a usual closed mesh, which has two triangles to a vertex.
func (r *reader) reserve() {
	const usualLine = 24
	lines := min(bytes.Count(r.Text, []byte{'\n'}), len(r.Text)/usualLine, r.file.Limits().Triangles)
	r.vertices = make([]geom.Vec3, 0, lines/3+16)
	r.faces.Grow(lines*2/3 + 16)
}

// skipped are the statements that do not bear on a mesh.
var skipped = strings.Fields(`g o s l p vp mg cstype deg bmat step curv curv2 parm trim hole scrv sp end con
	bevel c_interp d_interp lod maplib usemap shadow_obj trace_obj ctech stech`)

func (r *reader) statement() {
	start := r.Pos
	switch word := r.Word(); {
	case meshio.Is(word, "v"):
		r.vertex()
	case meshio.Is(word, "f"), meshio.Is(word, "fo"):
		r.face()
	case meshio.Is(word, "vn"):
		r.normals = append(r.normals, meshio.Direction(geom.V(r.LaxFloat(), r.LaxFloat(), r.LaxFloat())))
	case meshio.Is(word, "vt"):
		uv := geom.V2(r.LaxFloat(), 0)
		if r.More() {
			uv.Y = r.LaxFloat()
		}
		r.uvs = append(r.uvs, uv)
	case meshio.Is(word, "usemtl"):
		r.current = r.library.use(r.Rest(), r.Line())
	case meshio.Is(word, "mtllib"):
		r.library.refer(r.Rest(), r.Line())
	case meshio.Is(word, "surf"):
		if r.firstFreeForm == 0 {
			r.firstFreeForm = start + 1
		}
	case slices.ContainsFunc(skipped, func(keyword string) bool { return meshio.Is(word, keyword) }):
	case r.firstUnknown == 0:
		r.firstUnknown = start + 1
	}
}

// vertex reads a position, after which come nothing, a weight for curves, or a colour.
func (r *reader) vertex() {
	r.vertices = append(r.vertices, r.Vec3())
	if !r.More() {
		return
	}
	var channels [3]float64
	for k := range channels {
		if !r.More() {
			return
		}
		channels[k] = r.LaxFloat()
	}
	full := 1.0
	if slices.Max(channels[:]) >= 2 {
		full = 255
	}
	r.padColors(len(r.vertices) - 1)
	r.colors = append(r.colors, meshio.RGBA{meshio.Channel(channels[0] / full), meshio.Channel(channels[1] / full), meshio.Channel(channels[2] / full), 255})
}

func (r *reader) padColors(n int) {
	for len(r.colors) < n {
		r.colors = append(r.colors, meshio.Unpainted)
	}
}

// face reads corners of the forms v, v/vt, v//vn and v/vt/vn.
func (r *reader) face() {
	first := len(r.faces.Corners)
	for r.More() {
		vertex := r.index(&r.vertexRef, len(r.vertices))
		if vertex == 0 {
			r.Expected("the index of a vertex, counting from 1")
			return
		}
		if r.slash() {
			r.attach(&r.uvRef, len(r.uvs))
			if r.slash() {
				r.attach(&r.normalRef, len(r.normals))
			}
		}
		if !r.AtWordEnd() {
			r.Expected("a corner such as 1, 1/2, 1//3 or 1/2/3")
			return
		}
		r.faces.Corners = append(r.faces.Corners, vertex-1)
	}
	if corners := len(r.faces.Corners) - first; corners < 3 {
		if r.Left() == 0 {
			r.Expected("a corner")
		}
		r.uvRef.byCorner = r.uvRef.byCorner[:min(first, len(r.uvRef.byCorner))]
		r.normalRef.byCorner = r.normalRef.byCorner[:min(first, len(r.normalRef.byCorner))]
	}
	r.faces.Close(r.current)
}

func (r *reader) slash() bool {
	found := r.Pos < len(r.Text) && r.Text[r.Pos] == '/'
	if found {
		r.Pos++
	}
	return found
}

// index reads an index into a list that has so many entries so far, and returns it counting from 1.
// It returns 0 if there is none.
func (r *reader) index(list *reference, count int) uint32 {
	index, length := meshio.ParseInt(r.Text[r.Pos:])
	if index < 0 {
		index = max(0, index+int64(count)+1)
	}
	if index > list.highest {
		list.highest, list.at = index, r.Pos
	}
	r.Pos += length
	return uint32(min(index, 1<<32-1))
}

func (r *reader) attach(list *reference, count int) {
	if index := r.index(list, count); index != 0 {
		list.byCorner = append(meshio.Pad(list.byCorner, len(r.faces.Corners)), index)
	}
}

// lookup returns the function that gives each corner's entry of a list, or nil if none has one.
func lookup[T geom.Vec2 | geom.Vec3](r *reader, name string, ref *reference, list []T) func(int) T {
	if ref.highest > int64(len(list)) {
		r.file.Warn(r.file.ErrorAt(ref.at, "a face uses %s %d, but there are only %d; it goes without", name, ref.highest, len(list)))
	}
	if len(ref.byCorner) == 0 || len(list) == 0 {
		return nil
	}
	return func(corner int) (entry T) {
		if corner < len(ref.byCorner) && uint64(ref.byCorner[corner]-1) < uint64(len(list)) {
			entry = list[ref.byCorner[corner]-1]
		}
		return entry
	}
}

// leftOut reports statements that were not understood. Without faces, they are the fault.
func (r *reader) leftOut() error {
	var problem error
	if r.firstFreeForm > 0 {
		problem = r.file.ErrorAt(r.firstFreeForm-1, "free-form surfaces are not read; export them as polygons")
	} else if r.firstUnknown > 0 {
		r.Pos = r.firstUnknown - 1
		problem = r.file.ErrorAt(r.firstUnknown-1, "%s is no statement of OBJ", input.Quote(r.Word()))
	}
	if problem != nil && r.faces.Triangles() > 0 {
		r.file.Warn(problem)
		return nil
	}
	return problem
}

func (r *reader) mesh() (*geom.Mesh, error) {
	if ref := r.vertexRef; ref.highest > int64(len(r.vertices)) {
		return nil, r.file.ErrorAt(ref.at, "the face uses vertex %d, but there are only %d", ref.highest, len(r.vertices))
	}
	if err := meshio.CheckCount(r.file, "vertices", int64(len(r.vertices))); err != nil {
		return nil, r.file.Wrap(err)
	}
	if err := r.leftOut(); err != nil {
		return nil, err
	}
	missing, err := r.library.load()
	if err != nil {
		return nil, err
	}
	// Scanners write vertex colours together with a blank material.
	if len(r.colors) > 0 {
		r.padColors(len(r.vertices))
		r.faces.DropMaterials(func(m *material.Material) bool { return m.Texture == nil })
	} else if len(missing) > 0 {
		r.faces.DropMaterials(func(m *material.Material) bool { return missing[m] })
	}
	return r.faces.Mesh(r.file, r.vertices, meshio.Attributes{
		Normal:   lookup(r, "normal", &r.normalRef, r.normals),
		UV:       lookup(r, "texture coordinate", &r.uvRef, r.uvs),
		Material: new(meshio.Palette).ByVertex(r.colors),
	})
}
