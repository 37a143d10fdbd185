package brep

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/planar"
)

// Editor builds or changes a boundary by Euler operators, each of which keeps its topology valid.
// Keeping faces flat and apart is up to the caller. The zero value is empty. An Editor is not safe
// for concurrent use.
//
// An operator that does not apply changes nothing, and every later one does nothing. The fault is
// reported by [Editor.Err] and [Editor.Solid].
type Editor struct {
	points []geom.Vec3
	halves []half
	faces  []editedFace
	err    error
}

// half is a halfedge, or with no twin a vertex that is a loop by itself. next is None once it is gone.
type half struct{ vertex, next, previous, twin, face int32 }

type editedFace struct {
	// into is the face that this one became part of, or itself.
	into, loops int32
	material    *material.Material
}

// Corner is a place in a loop of an [Editor]: a vertex, with the halfedge that leaves it if there is one.
type Corner struct {
	editor *Editor
	index  int32
}

// Edit returns an editor that holds a copy of s, and the corner in it of each halfedge of s.
func (s *Solid) Edit() (e *Editor, corner func(Halfedge) Corner) {
	t, m := s.faces(), s.stored()
	e = &Editor{points: slices.Clone(m.Vertices), halves: make([]half, len(t.twins))}
	for h := range int32(len(e.halves)) {
		e.halves[h] = half{int32(halfedge.From(m.Triangles, h)), t.next[h], t.previous[h], t.twins[h], t.faceOf[h/3]}
	}
	for f := range s.Faces() {
		e.faces = append(e.faces, editedFace{f.index, int32(len(t.loopsOf.At(int(f.index)))), f.Material()})
	}
	return e, func(h Halfedge) Corner {
		if h.solid != s {
			return Corner{}
		}
		return Corner{e, h.index}
	}
}

// Err returns the fault of the first operator that did not apply, or nil.
func (e *Editor) Err() error { return e.err }

// Corners yields every corner.
func (e *Editor) Corners() iter.Seq[Corner] {
	return func(yield func(Corner) bool) {
		for h := range int32(len(e.halves)) {
			if c := (Corner{e, h}); c.IsValid() && !yield(c) {
				return
			}
		}
	}
}

// IsValid reports whether c is a corner that has not been removed. From one that is not, every
// step leads to another such.
func (c Corner) IsValid() bool {
	return c.editor != nil && c.index != halfedge.None && c.editor.halves[c.index].next != halfedge.None
}

func (c Corner) half() half {
	if !c.IsValid() {
		return half{next: halfedge.None, previous: halfedge.None, twin: halfedge.None}
	}
	return c.editor.halves[c.index]
}

// Next returns the corner that follows c in its loop.
func (c Corner) Next() Corner { return Corner{c.editor, c.half().next} }

// Previous returns the corner before c in its loop.
func (c Corner) Previous() Corner { return Corner{c.editor, c.half().previous} }

// Twin returns the corner whose halfedge runs against that of c. A lone vertex has none.
func (c Corner) Twin() Corner { return Corner{c.editor, c.half().twin} }

// Position returns where the corner's vertex is.
func (c Corner) Position() geom.Vec3 {
	if !c.IsValid() {
		return geom.Vec3{}
	}
	return c.editor.points[c.half().vertex]
}

// Move puts the vertex of a corner elsewhere.
func (e *Editor) Move(c Corner, to geom.Vec3) {
	if e.accepts("Move", c) {
		e.points[c.half().vertex] = to
	}
}

// Paint sets the material of a corner's face.
func (e *Editor) Paint(c Corner, m *material.Material) {
	if e.accepts("Paint", c) {
		e.faces[e.faceOf(c)].material = m
	}
}

// accepts reports whether the editor has no fault and the corners are its own.
func (e *Editor) accepts(operator string, corners ...Corner) bool {
	for _, c := range corners {
		e.requires(c.editor == e && c.IsValid(), operator, "a corner of this editor that has not been removed")
	}
	return e.err == nil
}

func (e *Editor) requires(condition bool, operator, what string) bool {
	if !condition && e.err == nil {
		e.err = fmt.Errorf("%s needs %s", operator, what)
	}
	return e.err == nil
}

func (e *Editor) faceOf(c Corner) int32 {
	f := c.half().face
	for e.faces[f].into != f {
		e.faces[f].into = e.faces[e.faces[f].into].into
		f = e.faces[f].into
	}
	return f
}

// loop yields the corners of a loop, from c on.
func (c Corner) loop(yield func(Corner) bool) {
	for at := c; yield(at); {
		at = at.Next()
		if at == c {
			return
		}
	}
}

func (c Corner) inLoopWith(other Corner) bool {
	for at := range c.loop {
		if at == other {
			return true
		}
	}
	return false
}

// Solid returns the solid that has been built. Every loop must have three corners or more by now.
// A shell that is inside out is flipped, unless it is a cavity.
func (e *Editor) Solid() (*Solid, error) {
	if e.err != nil {
		return nil, e.err
	}
	loops, seen := make([][][]uint32, len(e.faces)), make([]bool, len(e.halves))
	for first := range e.Corners() {
		if seen[first.index] {
			continue
		}
		var loop []uint32
		for c := range first.loop {
			loop, seen[c.index] = append(loop, uint32(c.half().vertex)), true
		}
		if len(loop) < 3 {
			return nil, fmt.Errorf("the loop at %v has fewer than three corners", first.Position())
		}
		loops[e.faceOf(first)] = append(loops[e.faceOf(first)], loop)
	}
	m := &geom.Mesh{Vertices: slices.Clone(e.points)}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	painted := slices.ContainsFunc(e.faces, func(f editedFace) bool { return f.material != nil })
	for f, face := range loops {
		if len(face) > 0 {
			m.Triangles = planar.TriangulateFace(m.Triangles, m.Vertices, face...)
		}
		for painted && len(m.Materials) < len(m.Triangles) {
			m.Materials = append(m.Materials, e.faces[f].material)
		}
	}
	s, _, err := FromMesh(context.Background(), m, RepairOptions{Weld: -1, Strict: true})
	return s, err
}
