package brep

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

// lift sweeps the face of c along a vector, and returns a corner of the moved face.
func lift(e *Editor, c Corner, by geom.Vec3) Corner {
	var tips []Corner
	for _, at := range slices.Collect(c.loop) {
		tips = append(tips, e.MakeEdgeVertex(at, at.Position().Add(by)))
	}
	first := e.MakeEdgeFace(tips[0], tips[1])
	for i := 1; i < len(tips)-1; i++ {
		e.MakeEdgeFace(tips[i], tips[i+1])
	}
	e.MakeEdgeFace(tips[len(tips)-1], first)
	return first
}

// square draws a square from the vertex of c, and returns a corner of the new face and of the old.
func square(e *Editor, c Corner, side float64) (inside, outside Corner) {
	origin := c.Position()
	second := e.MakeEdgeVertex(c, origin.Add(geom.V(side, 0, 0)))
	start := second.Twin()
	last := e.MakeEdgeVertex(e.MakeEdgeVertex(second, origin.Add(geom.V(side, side, 0))), origin.Add(geom.V(0, side, 0)))
	return start, e.MakeEdgeFace(start, last)
}

func TestEulerOperatorsBuildABlockWithAHole(t *testing.T) {
	var e Editor
	top, bottom := square(&e, e.MakeVertexFaceShell(geom.V(0, 0, 0)), 3)
	top = lift(&e, top, geom.V(0, 0, 2))
	ring, _ := e.KillEdgeMakeRing(e.MakeEdgeVertex(top, geom.V(1, 1, 2)))
	lid, _ := square(&e, ring, 1)
	e.KillFaceMakeRingHole(bottom, lift(&e, lid, geom.V(0, 0, -2)))
	s, err := e.Solid()
	if err != nil {
		t.Fatal(err)
	}
	expect(t, s, measures{volume: 16, area: 48, shells: 1, genus: 1})
	if s.NumFaces() != 10 || s.NumEdges() != 24 || s.NumVertices() != 16 {
		t.Errorf("%d faces, %d edges, %d vertices", s.NumFaces(), s.NumEdges(), s.NumVertices())
	}
}

func TestEditingLeavesTheSolidAlone(t *testing.T) {
	s := block(t, 0, 0, 0, 1, 1, 1)
	e, corner := s.Edit()
	for f := range s.Faces() {
		if f.Plane().Normal.Z == 1 {
			e.Paint(lift(e, corner(f.Outer().First()), geom.V(1, 0, 2)), red)
		}
	}
	edited, err := e.Solid()
	if err != nil {
		t.Fatal(err)
	}
	if !near(edited.Volume(), 3) || !near(areaOf(edited, red), 1) || !near(s.Volume(), 1) {
		t.Errorf("volumes %v and %v, red area %v", edited.Volume(), s.Volume(), areaOf(edited, red))
	}
}

// characteristic checks the editor's links, and returns V - E + F - R.
func characteristic(t *testing.T, e *Editor) int {
	vertices, loops, seen, halfedges := map[int32]bool{}, map[int32]int32{}, map[Corner]bool{}, 0
	for c := range e.Corners() {
		twin := c.Twin()
		if c.Next().Previous() != c || e.faceOf(c.Next()) != e.faceOf(c) || !twin.IsValid() && c.Next() != c ||
			twin.IsValid() && (twin.Twin() != c || twin.half().vertex != c.Next().half().vertex) {
			t.Fatalf("corner %d is badly linked", c.index)
		}
		vertices[c.half().vertex] = true
		if twin.IsValid() {
			halfedges++
		}
		if !seen[c] {
			loops[e.faceOf(c)]++
			for at := range c.loop {
				seen[at] = true
			}
		}
	}
	sum := len(vertices) - halfedges/2
	for face, n := range loops {
		sum += 2 - int(n)
		if e.faces[face].loops != n {
			t.Fatalf("a face has %d loops, but counts %d", n, e.faces[face].loops)
		}
	}
	return sum
}

func TestRandomOperatorsKeepTheEulerFormula(t *testing.T) {
	applied := map[int]int{}
	for seed := range uint64(60) {
		rng, e, want := rand.New(rand.NewPCG(seed, 1)), &Editor{}, 0
		for range 150 {
			corners := append(slices.Collect(e.Corners()), Corner{})
			a, b := corners[rng.IntN(len(corners))], corners[rng.IntN(len(corners))]
			operators := []struct {
				apply  func()
				change int
			}{
				{func() { e.MakeVertexFaceShell(geom.Vec3{}) }, 2}, {func() { e.KillVertexFaceShell(a) }, -2},
				{func() { e.MakeEdgeVertex(a, geom.Vec3{}) }, 0}, {func() { e.SplitEdge(a, geom.Vec3{}) }, 0},
				{func() { e.KillEdgeVertex(a) }, 0}, {func() { e.MakeEdgeFace(a, a.Next().Next()) }, 0}, {func() { e.KillEdgeFace(a) }, 0},
				{func() { e.KillEdgeMakeRing(a) }, 0}, {func() { e.MakeEdgeKillRing(a, b) }, 0},
				{func() { e.KillFaceMakeRingHole(a, b) }, -2}, {func() { e.MakeFaceKillRingHole(a) }, 2},
			}
			i := rng.IntN(len(operators))
			operators[i].apply()
			if e.err == nil {
				want += operators[i].change
				applied[i]++
			}
			e.err = nil
			if characteristic(t, e) != want {
				t.Fatalf("seed %d: operator %d leaves the characteristic %d, not %d", seed, i, characteristic(t, e), want)
			}
		}
	}
	if len(applied) != 11 {
		t.Errorf("only these operators applied: %v", applied)
	}
}

func TestEditorReportsItsFirstFault(t *testing.T) {
	var e Editor
	tip := e.MakeEdgeVertex(e.MakeVertexFaceShell(geom.Vec3{}), geom.V(1, 0, 0))
	if _, err := e.Solid(); err == nil || !strings.Contains(err.Error(), "three corners") {
		t.Errorf("a wire gives %v", err)
	}
	e.KillEdgeFace(tip)
	e.Move(Corner{}, geom.Vec3{})
	if _, err := e.Solid(); err == nil || !strings.Contains(err.Error(), "KillEdgeFace needs an edge between two faces") {
		t.Errorf("got %v", err)
	}
}
