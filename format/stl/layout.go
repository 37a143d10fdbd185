package stl

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"regexp"

	"github.com/hewn3d/hewn/geom"
)

// layout is the text between the numbers of a file's first facet. Programs write every facet alike, and
// each vertex about six times in the same digits, so most of a file can be compared instead of parsed.
type layout struct {
	start, end []byte    // before the normal, and after the last vertex
	before     [3][]byte // each vertex

	seed   maphash.Seed
	recent []seenVertex // by the hash of their text
}

type seenVertex struct {
	offset, length int
	index          uint32
}

// longestLine bounds the search for a line's end, in a file that has none.
const longestLine = 256

var usualFacet = regexp.MustCompile(`(?i)^(facet +normal\s).*(\n\s*outer +loop\s+vertex\s).*(\n\s*vertex\s).*(\n\s*vertex\s).*(\n\s*endloop\s+endfacet)(\s+)`)

// learnLayout returns the layout of the facet that starts text, which is empty if that is unusual.
func learnLayout(text []byte, facets int) *layout {
	parts := usualFacet.FindSubmatch(text[:min(len(text), 8*longestLine)])
	if parts == nil {
		return &layout{}
	}
	return &layout{
		start: append(bytes.Clone(parts[6]), parts[1]...), before: [3][]byte(parts[2:5]), end: parts[5],
		seed: maphash.MakeSeed(), recent: make([]seenVertex, 1<<min(16, bits.Len(uint(facets)))),
	}
}

// likeFirst reads the next facet if it is laid out like the first, and otherwise stays where it is.
func (r *textReader) likeFirst() bool {
	l, start := r.layout, r.Pos
	var corners [3]uint32
	ok := l.start != nil && r.literal(l.start) && r.restOfLine() != nil
	for k := 0; ok && k < len(corners); k++ {
		ok = r.literal(l.before[k])
		if ok {
			corners[k], ok = r.vertexLine()
		}
	}
	if !ok || !r.literal(l.end) || !r.AtWordEnd() {
		r.Pos = start
		return false
	}
	r.faces.Corners = append(r.faces.Corners, corners[0], corners[1], corners[2])
	r.faces.Close(nil)
	return true
}

func (r *textReader) literal(text []byte) bool {
	found := bytes.HasPrefix(r.Text[r.Pos:], text)
	if found {
		r.Pos += len(text)
	}
	return found
}

// restOfLine returns nil if the line is too long or has no end.
func (r *textReader) restOfLine() []byte {
	line := r.Text[r.Pos:min(len(r.Text), r.Pos+longestLine)]
	length := bytes.IndexByte(line, '\n')
	if length < 0 {
		return nil
	}
	r.Pos += length
	return line[:length]
}

// vertexLine returns the index of the vertex that the rest of the line holds, if that is all it holds.
func (r *textReader) vertexLine() (index uint32, ok bool) {
	start := r.Pos
	line := r.restOfLine()
	if len(line) == 0 {
		return 0, false
	}
	seen := &r.layout.recent[maphash.Bytes(r.layout.seed, line)&uint64(len(r.layout.recent)-1)]
	if bytes.Equal(line, r.Text[seen.offset:seen.offset+seen.length]) {
		return seen.index, true
	}
	r.Pos = start
	x, okX := r.TryFloat()
	y, okY := r.TryFloat()
	z, okZ := r.TryFloat()
	if !okX || !okY || !okZ || r.More() {
		return 0, false
	}
	*seen = seenVertex{start, len(line), uint32(len(r.vertices))}
	r.Pos, r.vertices = start+len(line), append(r.vertices, geom.V(x, y, z))
	return seen.index, true
}
