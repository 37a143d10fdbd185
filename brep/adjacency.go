package brep

import (
	"iter"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/material"
)

// element is what every handle holds.
type element struct {
	solid *Solid
	index int32
}

// Shell is a connected surface of a solid. Like the other handles it is small and can be compared.
type Shell element

// Face is a flat, connected piece of a shell with one material. It has an outer loop and may have
// inner ones around holes.
type Face element

// Loop is a ring of halfedges with its face on the left, as seen from outside.
type Loop element

// Halfedge is one face's side of an edge. With its twin it answers all winged-edge queries.
type Halfedge element

// Vertex is a point at which edges meet.
type Vertex element

type handle interface {
	Shell | Face | Loop | Halfedge | Vertex
}

// numbered yields the handles below n that wanted accepts, or all of them if it is nil.
func numbered[H handle](s *Solid, n int, wanted func(int32) bool) iter.Seq[H] {
	return func(yield func(H) bool) {
		for i := range int32(n) {
			if (wanted == nil || wanted(i)) && !yield(H(element{s, i})) {
				return
			}
		}
	}
}

func listed[H handle](s *Solid, indices []int32) iter.Seq[H] {
	return func(yield func(H) bool) {
		for _, i := range indices {
			if !yield(H(element{s, i})) {
				return
			}
		}
	}
}

// ring yields what of gives for each halfedge from first until step leads back to it.
func ring[H handle](first Halfedge, step func(Halfedge) Halfedge, of func(Halfedge) H) iter.Seq[H] {
	return func(yield func(H) bool) {
		for h := first; yield(of(h)); {
			h = step(h)
			if h == first {
				return
			}
		}
	}
}

func itself(h Halfedge) Halfedge { return h }

// Shells yields the shells of s.
func (s *Solid) Shells() iter.Seq[Shell] { return numbered[Shell](s, s.faces().facesOf.Len(), nil) }

// Faces yields the faces of s.
func (s *Solid) Faces() iter.Seq[Face] { return numbered[Face](s, s.NumFaces(), nil) }

// Edges yields one halfedge of every edge.
func (s *Solid) Edges() iter.Seq[Halfedge] {
	t := s.faces()
	return numbered[Halfedge](s, len(t.twins), func(h int32) bool { return t.next[h] != halfedge.None && h < t.twins[h] })
}

// Vertices yields the vertices of s. Those of its mesh that lie within a face are not among them.
func (s *Solid) Vertices() iter.Seq[Vertex] {
	t := s.faces()
	return numbered[Vertex](s, len(t.leaving), func(v int32) bool { return t.leaving[v] != halfedge.None })
}

// NumFaces returns the number of faces.
func (s *Solid) NumFaces() int { return len(s.faces().normals) }

// NumEdges returns the number of edges between faces.
func (s *Solid) NumEdges() int { return s.faces().edges }

// NumVertices returns the number of vertices at the ends of edges.
func (s *Solid) NumVertices() int { return s.faces().vertices }

// Faces yields the faces of the shell.
func (s Shell) Faces() iter.Seq[Face] {
	return listed[Face](s.solid, s.solid.topology.facesOf.At(int(s.index)))
}

// Volume returns the volume that the shell encloses, which is negative for a cavity.
func (s Shell) Volume() float64 {
	surface := geom.Mesh{Vertices: s.solid.stored().Vertices}
	for f := range s.Faces() {
		surface.Triangles = append(surface.Triangles, f.mesh().Triangles...)
	}
	return surface.Volume()
}

func (f Face) triangles() []int32 { return f.solid.topology.triangles.At(int(f.index)) }

func (f Face) mesh() *geom.Mesh {
	return &geom.Mesh{Vertices: f.solid.stored().Vertices, Triangles: halfedge.Gather(f.solid.stored().Triangles, f.triangles())}
}

// Triangles yields the indices of the face's triangles in the solid's mesh.
func (f Face) Triangles() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, t := range f.triangles() {
			if !yield(int(t)) {
				return
			}
		}
	}
}

// Shell returns the shell that the face is part of.
func (f Face) Shell() Shell {
	return Shell{f.solid, f.solid.topology.shellOf[f.solid.stored().Triangles[f.triangles()[0]][0]]}
}

// Plane returns the plane of the face, with a unit normal that points out of the solid.
func (f Face) Plane() geom.Plane {
	normal := f.solid.topology.normals[f.index]
	return geom.Plane{Normal: normal, Offset: normal.Dot(f.Outer().First().From().Position())}
}

// Area returns the area of the face, less its holes.
func (f Face) Area() float64 { return f.mesh().Area() }

// Material returns the material of the face, or nil.
func (f Face) Material() *material.Material { return f.solid.stored().Material(int(f.triangles()[0])) }

// Outer returns the loop around the face. It runs counter-clockwise.
func (f Face) Outer() Loop { return Loop{f.solid, f.solid.topology.loopsOf.At(int(f.index))[0]} }

// Loops yields the outer loop and then the inner ones, which run clockwise.
func (f Face) Loops() iter.Seq[Loop] {
	return listed[Loop](f.solid, f.solid.topology.loopsOf.At(int(f.index)))
}

// Neighbors yields the face across each edge of each loop, so a face may come more than once.
func (f Face) Neighbors() iter.Seq[Face] {
	return func(yield func(Face) bool) {
		for loop := range f.Loops() {
			for h := range loop.Halfedges() {
				if !yield(h.Twin().Face()) {
					return
				}
			}
		}
	}
}

// Face returns the face that the loop bounds.
func (l Loop) Face() Face { return Face{l.solid, l.solid.topology.loops[l.index].face} }

// First returns one of the loop's halfedges.
func (l Loop) First() Halfedge { return Halfedge{l.solid, l.solid.topology.loops[l.index].first} }

// Halfedges yields the halfedges of the loop in order.
func (l Loop) Halfedges() iter.Seq[Halfedge] { return ring(l.First(), Halfedge.Next, itself) }

// Vertices yields the corners of the loop in order.
func (l Loop) Vertices() iter.Seq[Vertex] { return ring(l.First(), Halfedge.Next, Halfedge.From) }

// Twin returns the halfedge that runs the other way along the same edge.
func (h Halfedge) Twin() Halfedge { return Halfedge{h.solid, h.solid.topology.twins[h.index]} }

// Next returns the halfedge that follows h in its loop.
func (h Halfedge) Next() Halfedge { return Halfedge{h.solid, h.solid.topology.next[h.index]} }

// Previous returns the halfedge that comes before h in its loop.
func (h Halfedge) Previous() Halfedge { return Halfedge{h.solid, h.solid.topology.previous[h.index]} }

// From returns the vertex at which h starts.
func (h Halfedge) From() Vertex {
	return Vertex{h.solid, int32(halfedge.From(h.solid.stored().Triangles, h.index))}
}

// To returns the vertex at which h ends.
func (h Halfedge) To() Vertex { return h.Twin().From() }

// Loop returns the loop that h is part of.
func (h Halfedge) Loop() Loop { return Loop{h.solid, h.solid.topology.loopOf[h.index]} }

// Face returns the face on the left of h.
func (h Halfedge) Face() Face { return h.Loop().Face() }

// Index returns the place of the vertex in the solid's mesh.
func (v Vertex) Index() int { return int(v.index) }

// Position returns where the vertex is.
func (v Vertex) Position() geom.Vec3 { return v.solid.stored().Vertices[v.index] }

func around[H handle](v Vertex, of func(Halfedge) H) iter.Seq[H] {
	return ring(Halfedge{v.solid, v.solid.topology.leaving[v.index]}, func(h Halfedge) Halfedge { return h.Previous().Twin() }, of)
}

// Halfedges yields the halfedges that leave the vertex, counter-clockwise as seen from outside.
func (v Vertex) Halfedges() iter.Seq[Halfedge] { return around(v, itself) }

// Faces yields the faces around the vertex, counter-clockwise.
func (v Vertex) Faces() iter.Seq[Face] { return around(v, Halfedge.Face) }

// Neighbors yields the vertices at the far ends of its edges, counter-clockwise.
func (v Vertex) Neighbors() iter.Seq[Vertex] { return around(v, Halfedge.To) }
