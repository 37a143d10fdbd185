package stl

import (
	"bytes"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// textReader reads an ASCII STL. Line ends matter only after "solid" and "endsolid", whose names may
// be anything.
type textReader struct {
	*meshio.Scanner
	vertices []geom.Vec3
	faces    meshio.Faces
	layout   *layout
}

func readText(file *input.File) (*geom.Mesh, error) {
	const usualFacetSize = 200
	r := textReader{Scanner: meshio.NewScanner(file, file.Text())}
	if !r.Advance() {
		return nil, file.Errorf(0, 0, "the file is empty")
	}
	expected := min(r.Left()/usualFacetSize, file.Limits().Triangles)
	r.vertices = make([]geom.Vec3, 0, expected)
	r.faces.Grow(expected)
	ended := false
	for r.Running() && r.Advance() {
		switch word := r.Word(); {
		case meshio.Is(word, "facet"):
			if r.layout == nil {
				r.layout = learnLayout(r.Text[r.Pos-len(word):], expected)
			}
			r.facet()
			for r.Running() && r.likeFirst() {
			}
			ended = false
			if err := meshio.CheckCount(file, "triangles", int64(r.faces.Triangles())); err != nil {
				r.Failf("%w", err)
			}
		case hasPrefix(word, "solid"):
			r.skipName()
			ended = false
		case hasPrefix(word, "endsolid"), meshio.Is(word, "end"):
			r.skipName()
			ended = true
		case meshio.Is(word, "color"):
			r.EndLine()
		case ended && !bytes.Contains(bytes.ToLower(r.Text[r.Pos:]), []byte("vertex")):
			r.Warnf(`the text after "endsolid" is ignored`)
			r.Pos = len(r.Text)
		default:
			r.Expected(`"solid", "facet" or "endsolid"`)
		}
	}
	if !ended && len(r.vertices) == 0 {
		r.Expected(`"facet"`)
	}
	if r.Err != nil {
		return nil, r.Err
	}
	mesh, err := r.faces.Mesh(file, r.vertices, meshio.Attributes{})
	if err == nil && !ended && !isClosed(mesh) { // some writers just leave the last line out
		r.Expected(`"endsolid"`)
		return nil, r.Err
	}
	return mesh, err
}

func isClosed(mesh *geom.Mesh) bool {
	odd := map[[2]uint32]bool{}
	for _, t := range mesh.Triangles {
		for k, from := range t {
			to := t[(k+1)%3]
			if edge := [2]uint32{min(from, to), max(from, to)}; odd[edge] || from == to {
				delete(odd, edge)
			} else {
				odd[edge] = true
			}
		}
	}
	return len(odd) == 0
}

func hasPrefix(word []byte, keyword string) bool {
	return meshio.Is(word[:min(len(word), len(keyword))], keyword)
}

// skipName moves to the end of the line, or to "facet normal" in a file that is all on one line.
func (r *textReader) skipName() {
	for previous, at := []byte(nil), 0; ; {
		start := r.Pos
		word := r.Word()
		if len(word) == 0 {
			return
		}
		if meshio.Is(previous, "facet") && meshio.Is(word, "normal") {
			r.Pos = at
			return
		}
		previous, at = word, start
	}
}

// facet reads up to "endfacet". Some writers give more than three corners, or none of the loop words.
func (r *textReader) facet() {
	first := len(r.vertices)
	for r.Advance() {
		switch word := r.Word(); {
		case meshio.Is(word, "vertex"):
			r.faces.Corners = append(r.faces.Corners, uint32(len(r.vertices)))
			r.vertices = append(r.vertices, geom.V(r.number(), r.number(), r.number()))
		case meshio.Is(word, "normal"):
			r.skipNormal()
		case meshio.Is(word, "outer"), meshio.Is(word, "loop"), meshio.Is(word, "endloop"),
			meshio.Is(word, "outerloop"), meshio.Is(word, "end"):
		case meshio.Is(word, "endfacet"), meshio.Is(word, "facet") && bytes.EqualFold(r.before(word), []byte("end")):
			if corners := len(r.vertices) - first; corners < 3 {
				r.Failf("the facet has %d vertices, but needs three", corners)
			}
			r.faces.Close(nil)
			return
		default:
			r.Expected(`"vertex" or "endfacet"`)
		}
	}
	r.Expected(`"endfacet"`)
}

// before returns the three letters that precede the word just read.
func (r *textReader) before(word []byte) []byte {
	text := bytes.TrimRight(r.Text[:r.Pos-len(word)], " \t")
	return text[max(0, len(text)-3):]
}

// skipNormal passes over up to three words, which are often some spelling of NaN.
func (r *textReader) skipNormal() {
	for range 3 {
		r.Advance()
		start := r.Pos
		if word := r.Word(); hasPrefix(word, "outer") || meshio.Is(word, "vertex") {
			r.Pos = start
			return
		}
	}
}

func (r *textReader) number() float64 {
	if value, ok := r.TryFloat(); ok {
		return value
	}
	r.Advance()
	return r.Float()
}
