package brep

import (
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// topology is the halfedge structure over a solid's faces. Its halfedges are those of the
// triangles that lie between two faces, under the same numbers.
type topology struct {
	twins []int32
	// next, previous and loopOf are None for a halfedge within a face.
	next, previous, loopOf []int32
	loops                  []loopRecord
	// faceOf is indexed by triangle, and shellOf and leaving by vertex.
	faceOf, shellOf, leaving    []int32
	triangles, loopsOf, facesOf container.Groups
	normals                     []geom.Vec3
	vertices, edges             int
}

type loopRecord struct{ first, face int32 }

func (s *Solid) faces() *topology {
	s.once.Do(func() { s.topology = newTopology(s.stored()) })
	return s.topology
}

func newTopology(m *geom.Mesh) *topology {
	t := &topology{twins: halfedge.Pair(m.Triangles, len(m.Vertices)).Twins}
	t.growFaces(m)
	t.triangles = container.Group(t.faceOf, len(t.normals))
	t.traceLoops(m)
	var shells int
	t.shellOf, shells = halfedge.Connect(m.Triangles, len(m.Vertices), nil, 0).Number()
	keys := make([]int32, len(t.normals))
	for f := range keys {
		keys[f] = t.shellOf[m.Triangles[t.triangles.At(f)[0]][0]]
	}
	t.facesOf = container.Group(keys, shells)
	return t
}

// growFaces gathers neighbouring triangles of one material that are flat to within rounding. The
// largest go first, as their planes are the surest.
func (t *topology) growFaces(m *geom.Mesh) {
	box := geom.BoxOf(m.Vertices...)
	slack := tolerance.Margin.Times(box.Size().MaxAbs()) + tolerance.Transform.At(box.Min)
	normals, sizes := make([]geom.Vec3, len(m.Triangles)), make([]int32, len(m.Triangles))
	for i := range normals {
		a, b, c := m.Triangle(i)
		normals[i] = b.Sub(a).Cross(c.Sub(a))
		sizes[i] = 2047 - int32(math.Float64bits(normals[i].MaxAbs())>>52&2047)
	}
	t.faceOf = slices.Repeat([]int32{halfedge.None}, len(m.Triangles))
	bySize := container.Group(sizes, 2048)
	var stack []int32
	for size := range bySize.Len() {
		for _, seed := range bySize.At(size) {
			if t.faceOf[seed] != halfedge.None {
				continue
			}
			face, normal, origin := int32(len(t.normals)), normals[seed].Unit(), m.Vertices[m.Triangles[seed][0]]
			t.normals, t.faceOf[seed] = append(t.normals, normal), face
			for stack = append(stack, seed); len(stack) > 0; {
				at := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				for _, twin := range t.twins[3*at : 3*at+3] {
					other, apex := twin/3, m.Vertices[halfedge.From(m.Triangles, halfedge.Previous(twin))]
					if t.faceOf[other] == halfedge.None && m.Material(int(other)) == m.Material(int(seed)) &&
						normals[other].Dot(normal) > 0 && math.Abs(apex.Sub(origin).Dot(normal)) <= slack {
						t.faceOf[other], stack = face, append(stack, other)
					}
				}
			}
		}
	}
}

// traceLoops links the halfedges between faces, and puts each face's outer loop first.
func (t *topology) traceLoops(m *geom.Mesh) {
	unset := func(n int) []int32 { return slices.Repeat([]int32{halfedge.None}, n) }
	t.next, t.previous, t.loopOf, t.leaving = unset(len(t.twins)), unset(len(t.twins)), unset(len(t.twins)), unset(len(m.Vertices))
	inner := func(h int32) bool { return t.faceOf[h/3] == t.faceOf[t.twins[h]/3] }
	var areas []float64
	var faces []int32
	for first := range int32(len(t.twins)) {
		if t.loopOf[first] != halfedge.None || inner(first) {
			continue
		}
		face, area, origin := t.faceOf[first/3], 0.0, m.Vertices[halfedge.From(m.Triangles, first)]
		for h := first; t.loopOf[h] == halfedge.None; h = t.next[h] {
			next := halfedge.Next(h)
			for inner(next) {
				next = halfedge.Next(t.twins[next])
			}
			from, to := halfedge.From(m.Triangles, h), halfedge.To(m.Triangles, h)
			if t.leaving[from] == halfedge.None {
				t.leaving[from] = h
				t.vertices++
			}
			t.next[h], t.previous[next], t.loopOf[h] = next, h, int32(len(t.loops))
			t.edges++
			area += m.Vertices[from].Sub(origin).Cross(m.Vertices[to].Sub(origin)).Dot(t.normals[face])
		}
		t.loops, areas, faces = append(t.loops, loopRecord{first, face}), append(areas, area), append(faces, face)
	}
	t.edges /= 2
	t.loopsOf = container.Group(faces, len(t.normals))
	for f := range t.normals {
		loops := t.loopsOf.At(f)
		for i := range loops {
			if areas[loops[i]] > areas[loops[0]] {
				loops[0], loops[i] = loops[i], loops[0]
			}
		}
	}
}

// validate checks the Euler-Poincaré formula, V - E + F - R = 2(S - G), with R the inner loops.
func (t *topology) validate(genus int) error {
	faces, shells := len(t.normals), t.facesOf.Len()
	if rings := len(t.loops) - faces; t.vertices-t.edges+faces-rings != 2*(shells-genus) {
		return fmt.Errorf("%d vertices, %d edges, %d faces and %d inner loops cannot make %d shells of genus %d",
			t.vertices, t.edges, faces, rings, shells, genus)
	}
	return nil
}
