package quadtree_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/quadtree"
)

var pmKinds = []quadtree.PMKind{quadtree.PM1, quadtree.PM2, quadtree.PM3, quadtree.PMR}

// parcels is a map of polygons, of which number i has the label i+1.
type parcels [][]geom.Vec2

// townPlan returns n by n lots in the unit square, with corners moved at random and some lots cut in two.
func townPlan(seed uint64, n int, jitter float64) (lots parcels) {
	r := rand.New(rand.NewPCG(seed, 1))
	corners := make([]geom.Vec2, (n+1)*(n+1))
	for i := range corners {
		corners[i] = geom.V2(float64(i%(n+1))+jitter*(r.Float64()-0.5), float64(i/(n+1))+jitter*(r.Float64()-0.5)).Scale(1 / float64(n))
	}
	for i := range n * n {
		k := i + i/n
		a, b, c, d := corners[k], corners[k+1], corners[k+n+2], corners[k+n+1]
		switch r.IntN(8) {
		case 0:
		case 1:
			lots = append(lots, []geom.Vec2{a, b, c}, []geom.Vec2{a, c, d})
		default:
			lots = append(lots, []geom.Vec2{a, b, c, d})
		}
	}
	return lots
}

func coastline(n int) parcels {
	r := rand.New(rand.NewPCG(7, 1))
	loop := make([]geom.Vec2, n)
	for i := range loop {
		angle := 2 * math.Pi * (float64(i) + 0.6*r.Float64()) / float64(n)
		radius := 1 + 0.3*math.Sin(3*angle) + 0.15*math.Sin(11*angle+1) + 0.06*math.Sin(37*angle) + 0.02*r.Float64()
		loop[i] = geom.V2(math.Cos(angle), math.Sin(angle)).Scale(radius)
	}
	return parcels{loop}
}

func (lots parcels) segments() (segments []quadtree.Segment) {
	index := map[[2]geom.Vec2]int{}
	for i, lot := range lots {
		for k, a := range lot {
			b := lot[(k+1)%len(lot)]
			if twin, ok := index[[2]geom.Vec2{b, a}]; ok {
				segments[twin].Right = i + 1
			} else {
				index[[2]geom.Vec2{a, b}] = len(segments)
				segments = append(segments, quadtree.Segment{A: a, B: b, Left: i + 1})
			}
		}
	}
	return segments
}

func (lots parcels) locate(p geom.Vec2) int {
	return 1 + slices.IndexFunc(lots, func(lot []geom.Vec2) (inside bool) {
		for k, a := range lot {
			if b := lot[(k+1)%len(lot)]; (a.Y > p.Y) != (b.Y > p.Y) && float64(geom.Orient2D(a, b, p))*(b.Y-a.Y) > 0 {
				inside = !inside
			}
		}
		return inside
	})
}

func (lots parcels) moved(by geom.Transform) (image parcels) {
	for _, lot := range lots {
		lot = slices.Clone(lot)
		for i, p := range lot {
			lot[i] = by.Point(p.WithZ(0)).XY()
		}
		image = append(image, lot)
	}
	return image
}

func buildPM(t testing.TB, room geom.Rect, segments []quadtree.Segment, options quadtree.PMOptions) *quadtree.PM {
	t.Helper()
	tree, err := quadtree.NewPM(t.Context(), room, segments, options)
	if err == nil {
		err = tree.Validate()
	}
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return tree
}

func segmentCrosses(s quadtree.Segment, r geom.Rect) bool {
	sides := 0
	for _, corner := range []geom.Vec2{r.Min, r.Max, {X: r.Min.X, Y: r.Max.Y}, {X: r.Max.X, Y: r.Min.Y}} {
		sides += geom.Orient2D(s.A, s.B, corner)
	}
	return geom.RectOf(s.A, s.B).Overlaps(r) && sides != 4 && sides != -4
}

func TestPMQueriesMatchBruteForce(t *testing.T) {
	for seed := range uint64(24) {
		lots := townPlan(seed, 8, 0.45*float64(seed/4%2)) // without jitter, everything lies on the sides of cells
		segments, r := lots.segments(), rand.New(rand.NewPCG(seed, 2))
		tree := buildPM(t, geom.RectOf(), segments, quadtree.PMOptions{Kind: pmKinds[seed%4], Depth: []int{0, 0, 2}[seed/8]})
		for i := range 300 {
			p := geom.V2(1.4*r.Float64()-0.2, 1.4*r.Float64()-0.2)
			switch i % 3 {
			case 1:
				p = geom.V2(math.Round(16*p.X)/16, math.Round(16*p.Y)/16)
			case 2:
				p = segments[r.IntN(len(segments))].A
			}
			if got, want := tree.Locate(p), lots.locate(p); got != want {
				t.Fatalf("seed %d: %v is in region %d, not %d", seed, p, want, got)
			}
			window := geom.RectOf(p, p.Add(geom.V2(float64(r.IntN(4))/16, float64(r.IntN(4))/16)))
			found, least := slices.Collect(tree.Window(window)), math.Inf(1)
			for _, s := range segments {
				along := s.B.Sub(s.A)
				least = min(least, s.A.Lerp(s.B, min(1, max(0, p.Sub(s.A).Dot(along)/along.Dot(along)))).Sub(p).Len())
				if at := slices.Index(found, s); (at >= 0) != segmentCrosses(s, window) {
					t.Fatalf("seed %d: the window %v is wrong about %v", seed, window, s)
				} else if at >= 0 {
					found = slices.Delete(found, at, at+1)
				}
			}
			if _, distance, ok := tree.Nearest(p); !ok || math.Abs(distance-least) > 1e-14 || len(found) > 0 {
				t.Fatalf("seed %d: at %v the distance is %g for %g, and the window repeats %v", seed, p, distance, least, found)
			}
		}
	}
}

func TestPMEditsLeaveTheTreeThatBuildingGives(t *testing.T) {
	for seed := range uint64(8) {
		options, r := quadtree.PMOptions{Kind: pmKinds[seed%4], Threshold: 3}, rand.New(rand.NewPCG(seed, 3))
		segments := townPlan(seed, 4, 0.45*float64(seed/4)).segments()
		tree, absent := buildPM(t, geom.RectOf(), segments, options), map[int]bool{}
		for range 150 {
			i := r.IntN(len(segments))
			if tree.Delete(segments[i].B, segments[i].A) == absent[i] {
				t.Fatalf("seed %d: Delete is wrong about %v", seed, segments[i])
			}
			absent[i] = !absent[i]
			if !absent[i] {
				if err := tree.Insert(segments[i]); err != nil {
					t.Fatal(err)
				}
			}
			fresh := buildPM(t, tree.Bounds(), slices.Collect(tree.Segments()), options)
			if err := tree.Validate(); err != nil || options.Kind != quadtree.PMR && fresh.Stats() != tree.Stats() {
				t.Fatalf("seed %d: %v; %+v, but afresh %+v", seed, err, tree.Stats(), fresh.Stats())
			}
		}
		for _, s := range segments {
			tree.Delete(s.A, s.B)
		}
		if _, _, found := tree.Nearest(geom.Vec2{}); found || tree.Len() != 0 || tree.Stats().Nodes != 1 {
			t.Errorf("seed %d: an emptied tree has %+v", seed, tree.Stats())
		}
	}
}

func TestPMOverlayKnowsBothLabels(t *testing.T) {
	turn := func(degrees float64) geom.Transform { return geom.Rotate(geom.V(0, 0, 1), degrees) }
	moves := []geom.Transform{geom.Identity(), geom.Translate(geom.V(0.125, 0, 0)), geom.Translate(geom.V(1e-16, 3e-16, 0)), turn(20), turn(1e-13), turn(1e-11)}
	for seed := range uint64(72) {
		first := townPlan(seed, 4, 0.45*float64(seed/6%2)).moved(turn(31 * float64(seed/12%2)))
		second, options := first.moved(moves[seed%6]), quadtree.PMOptions{Kind: pmKinds[seed/3%4], Depth: 7}
		both, err := buildPM(t, geom.RectOf(), first.segments(), options).
			Overlay(t.Context(), buildPM(t, geom.RectOf(), second.segments(), options), func(a, b int) int { return 1000*a + b })
		if err == nil {
			err = both.Validate()
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		r := rand.New(rand.NewPCG(seed, 4))
		for range 300 {
			p := geom.V2(2*r.Float64()-0.7, 1.6*r.Float64()-0.1)
			if got, want := both.Locate(p), 1000*first.locate(p)+second.locate(p); got != want {
				t.Fatalf("seed %d: %v is in %d, not %d", seed, p, want, got)
			}
		}
	}
}

func TestPMRefusesWhatIsNoMap(t *testing.T) {
	segment := func(ax, ay, bx, by float64) quadtree.Segment {
		return quadtree.Segment{A: geom.V2(ax, ay), B: geom.V2(bx, by)}
	}
	room, diagonal := geom.Rect{Max: geom.V2(8, 8)}, []quadtree.Segment{segment(1, 1, 5, 5)}
	for _, kind := range pmKinds {
		tree := buildPM(t, room, diagonal, quadtree.PMOptions{Kind: kind})
		for _, s := range []quadtree.Segment{segment(1, 4, 4, 1), segment(5, 5, 1, 1), segment(2, 2, 2, 0), segment(0, 2, 2, 0), segment(1, 1, 2, 2), segment(0, 0, 6, 6)} {
			if err := tree.Insert(s); !errors.Is(err, quadtree.ErrCrossing) {
				t.Errorf("%v: %v", s, err)
			}
		}
		for _, s := range []quadtree.Segment{segment(7, 1, 7, 1), segment(math.NaN(), 0, 1, 0), segment(math.Inf(1), 0, 1, 0), segment(7, 0, 9, 0)} {
			if tree.Insert(s) == nil {
				t.Errorf("%v was accepted", s)
			}
		}
		nowhere := geom.V2(math.NaN(), 1)
		if _, _, found := tree.Nearest(nowhere); found || tree.Locate(nowhere) != 0 || slices.Collect(tree.Window(geom.RectOf(nowhere))) != nil {
			t.Error("something was found at NaN")
		}
		if err := tree.Insert(segment(1, 1+1e-15, 5, 5+1e-15)); err != nil || tree.Validate() != nil || tree.Len() != 2 {
			t.Errorf("a segment close beside another: %v", err)
		}
	}
	tree := buildPM(t, room, diagonal, quadtree.PMOptions{Kind: quadtree.PM1, Depth: 40, MaxNodes: 1000})
	if before := tree.Stats(); tree.Insert(segment(1, 1+1e-15, 5, 5+1e-15)) == nil || tree.Validate() != nil || tree.Stats() != before {
		t.Errorf("running out of nodes left %+v", tree.Stats())
	}
	if _, err := quadtree.NewPM(t.Context(), geom.RectOf(geom.V2(math.NaN(), 0)), nil, quadtree.PMOptions{}); err == nil {
		t.Error("NaN was accepted as room")
	}
}

// mxLeaves counts the leaves of the tree that divides every cell on a segment.
func mxLeaves(cell geom.Rect, segments []quadtree.Segment, depth int) (leaves int) {
	segments = slices.DeleteFunc(slices.Clone(segments), func(s quadtree.Segment) bool { return !segmentCrosses(s, cell) })
	if depth == 0 || len(segments) == 0 {
		return 1
	}
	for _, corner := range []geom.Vec2{cell.Min, cell.Max, {X: cell.Min.X, Y: cell.Max.Y}, {X: cell.Max.X, Y: cell.Min.Y}} {
		leaves += mxLeaves(geom.RectOf(corner, cell.Center()), segments, depth-1)
	}
	return leaves
}

// With -v this prints the table in docs/performance.md.
func TestPMSizesAreInThePapersOrder(t *testing.T) {
	names := []string{"Town plan", "The same, turned 30°", "Coastline"}
	for i, lots := range []parcels{townPlan(1, 26, 0.45), townPlan(1, 26, 0.45).moved(geom.Rotate(geom.V(0, 0, 1), 30)), coastline(700)} {
		segments, vertices := lots.segments(), map[geom.Vec2]bool{}
		for _, s := range segments {
			vertices[s.A], vertices[s.B] = true, true
		}
		var leaves [4]int
		var square geom.Rect
		for k, kind := range pmKinds {
			tree := buildPM(t, geom.RectOf(), segments, quadtree.PMOptions{Kind: kind})
			leaves[k], square = tree.Stats().Leaves, tree.Bounds()
		}
		mx := mxLeaves(square, segments, 9)
		t.Logf("| %s | %d | %d | %d | %d | %d | %d | %d | %.1f |", names[i], len(vertices), len(segments),
			leaves[0], leaves[1], leaves[2], leaves[3], mx, float64(mx)/float64(leaves[0]))
		if leaves[2] > leaves[1] || leaves[1] > leaves[0] || mx < 3*leaves[0] {
			t.Errorf("%s: leaves %v, and %d in the MX quadtree", names[i], leaves, mx)
		}
	}
}

func BenchmarkPM(b *testing.B) {
	segments := townPlan(1, 100, 0.45).segments()
	for k, name := range []string{"PM1", "PM2", "PM3", "PMR"} {
		options := quadtree.PMOptions{Kind: pmKinds[k]}
		tree, r := buildPM(b, geom.RectOf(), segments, options), rand.New(rand.NewPCG(1, 5))
		for _, work := range []struct {
			name string
			do   func(geom.Vec2)
		}{
			{"build", func(geom.Vec2) { _, _ = quadtree.NewPM(b.Context(), geom.RectOf(), segments, options) }},
			{"locate", func(p geom.Vec2) { tree.Locate(p) }},
			{"nearest", func(p geom.Vec2) { tree.Nearest(p) }},
		} {
			b.Run(name+"/"+work.name, func(b *testing.B) {
				for b.Loop() {
					work.do(geom.V2(r.Float64(), r.Float64()))
				}
			})
		}
	}
}

func ExamplePM() {
	a, b, c := geom.V2(0, 0), geom.V2(4, 0), geom.V2(0, 3)
	field := []quadtree.Segment{{A: a, B: b, Left: 7}, {A: b, B: c, Left: 7}, {A: c, B: a, Left: 7}}
	tree, err := quadtree.NewPM(context.Background(), geom.RectOf(), field, quadtree.PMOptions{Kind: quadtree.PM2})
	if err != nil {
		panic(err)
	}
	fence, distance, _ := tree.Nearest(geom.V2(2, -1))
	fmt.Println(tree.Locate(geom.V2(1, 1)), tree.Locate(geom.V2(3, 3)), fence.A, fence.B, distance)
	// Output: 7 0 (0, 0) (4, 0) 1
}
