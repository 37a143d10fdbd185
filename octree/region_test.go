package octree

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
)

var (
	testGrid = Grid{Origin: geom.V(-1, 2, 0.5), Voxel: 0.25, Depth: 4}
	paints   = []*material.Material{nil, {Name: "red"}, {Name: "blue"}}
)

// voxelArray is the brute-force twin of a region.
type voxelArray map[[3]int]Content

func eachVoxel(g Grid, visit func(v [3]int, center geom.Vec3)) {
	for i := range 1 << (3 * g.Depth) {
		v := [3]int{i % g.Side(), i / g.Side() % g.Side(), i / g.Side() / g.Side()}
		visit(v, g.Box(Cell{v[0], v[1], v[2], 1}).Center())
	}
}

func randomPointIn(random *rand.Rand, b geom.Box) geom.Vec3 {
	return b.Min.Add(b.Size().Mul(geom.V(random.Float64(), random.Float64(), random.Float64())))
}

// randomRegion makes the same random edits to a region and to an array, and checks their counts.
func randomRegion(t *testing.T, random *rand.Rand, g Grid) (*Region, voxelArray) {
	r, array := emptyRegion(g), voxelArray{}
	for range 12 {
		p, q := randomPointIn(random, g.Bounds()), randomPointIn(random, g.Bounds())
		radius := random.Float64() * g.Bounds().Size().X / 3
		brush, covers := BallBrush(p, radius), func(c geom.Vec3) bool { return c.Sub(p).Len() <= radius }
		switch random.IntN(3) {
		case 0:
			brush, covers = BoxBrush(geom.BoxOf(p, q)), geom.BoxOf(p, q).Contains
		case 1:
			brush, covers = CapsuleBrush(p, q, radius), func(c geom.Vec3) bool {
				between := c.Sub(p).Dot(q.Sub(p)) > 0 && c.Sub(q).Dot(p.Sub(q)) > 0
				return c.Sub(p).Len() <= radius || c.Sub(q).Len() <= radius || between && c.Sub(p).Cross(q.Sub(p).Unit()).Len() <= radius
			}
		}
		m, action := paints[random.IntN(3)], random.IntN(4)
		var got, want uint64
		switch action {
		case 0:
			got = r.Dig(brush)
		case 1:
			got = r.Paint(brush, m)
		default:
			got = r.Fill(brush, m)
		}
		eachVoxel(g, func(v [3]int, center geom.Vec3) {
			after := Content{true, m}
			if action == 0 || action == 1 && !array[v].Solid {
				after = Content{}
			}
			if covers(center) && array[v] != after {
				array[v] = after
				want++
			}
		})
		if got != want {
			t.Fatalf("an edit changed %d voxels, want %d", got, want)
		}
	}
	for range 40 {
		v, content := [3]int{random.IntN(g.Side()), random.IntN(g.Side()), random.IntN(g.Side())}, Content{Solid: random.IntN(2) == 0}
		r.Set(v[0], v[1], v[2], content)
		array[v] = content
	}
	return r, array
}

// eachRandomRegion runs a test on a few seeded regions.
func eachRandomRegion(t *testing.T, test func(random *rand.Rand, r *Region, array voxelArray)) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 5))
		r, array := randomRegion(t, random, testGrid)
		test(random, r, array)
	}
}

func checkVoxels(t *testing.T, r *Region, err error, want func(v [3]int, center geom.Vec3) Content) {
	t.Helper()
	if err == nil {
		err = r.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	var count uint64
	eachVoxel(r.Grid(), func(v [3]int, center geom.Vec3) {
		content := want(v, center)
		if got := r.Voxel(v[0], v[1], v[2]); got != content || r.At(center) != content {
			t.Fatalf("voxel %v holds %v, want %v", v, got, content)
		}
		if content.Solid {
			count++
		}
	})
	if r.Count() != count {
		t.Fatalf("%d voxels, want %d", r.Count(), count)
	}
}

func (a voxelArray) at(v [3]int, _ geom.Vec3) Content { return a[v] }

func TestRegionEditsMatchAnArray(t *testing.T) {
	eachRandomRegion(t, func(_ *rand.Rand, r *Region, array voxelArray) {
		clone := r.Clone()
		clone.Dig(BoxBrush(geom.AllSpace()))
		if stats := clone.Stats(); !clone.IsEmpty() || stats.Nodes != 1 || stats.Depth != 0 || clone.Validate() != nil {
			t.Fatalf("digging everything leaves %+v", stats)
		}
		checkVoxels(t, r, nil, array.at)
		if r.Set(-1, 0, 0, Content{Solid: true}) || r.Voxel(16, 0, 0).Solid || r.Contains(geom.V(math.NaN(), 3, 1)) {
			t.Fatal("there is something outside the grid")
		}
	})
}

func TestRegionEditsReuseNodes(t *testing.T) {
	r, ball := emptyRegion(testGrid), BallBrush(testGrid.Bounds().Center(), 1.3)
	r.Fill(ball, nil)
	bytes := r.Stats().Bytes
	for range 5 {
		r.Dig(ball)
		r.Fill(ball, nil)
	}
	if r.Stats().Bytes != bytes {
		t.Fatalf("grew from %d to %d bytes", bytes, r.Stats().Bytes)
	}
}

func TestRegionSetOperations(t *testing.T) {
	ctx := t.Context()
	eachRandomRegion(t, func(random *rand.Rand, a *Region, _ voxelArray) {
		for _, grid := range []Grid{testGrid, {geom.V(0.25, 1.5, 1), 0.25, 4}, {geom.V(-2.01, 2.3, 0), 0.37, 3}} {
			b, _ := randomRegion(t, random, grid)
			union, err := Union(ctx, a, b)
			checkVoxels(t, union, err, func(_ [3]int, p geom.Vec3) Content {
				if a.Contains(p) {
					return a.At(p)
				}
				return b.At(p)
			})
			if room := union.Bounds().Grow(0.25); !room.Contains(b.Bounds().Min) || !room.Contains(b.Bounds().Max) {
				t.Fatalf("the union in %v cuts off %v", union.Bounds(), b.Bounds())
			}
			keep := func(inB bool) func([3]int, geom.Vec3) Content {
				return func(_ [3]int, p geom.Vec3) Content {
					if b.Contains(p) == inB {
						return a.At(p)
					}
					return Content{}
				}
			}
			both, err := Intersection(ctx, a, b)
			checkVoxels(t, both, err, keep(true))
			rest, err := Difference(ctx, a, b)
			checkVoxels(t, rest, err, keep(false))
		}
		checkVoxels(t, a.Plain(), nil, func(_ [3]int, p geom.Vec3) Content { return Content{Solid: a.Contains(p)} })
		checkVoxels(t, a.Complement(), nil, func(_ [3]int, p geom.Vec3) Content { return Content{Solid: !a.Contains(p)} })
	})
}

func TestRegionTransform(t *testing.T) {
	eachRandomRegion(t, func(_ *rand.Rand, r *Region, _ voxelArray) {
		exact := []geom.Transform{geom.Translate(geom.V(0.75, -10, 0.25)), geom.Rotate(geom.V(0, 0, 1), 90), geom.Scale(geom.V(-1, 2, 1))}
		for i, move := range append(exact, geom.Rotate(geom.V(1, 2, 3), 25).Then(geom.Scale(geom.V(0.9, 1.1, 0.7)))) {
			back, _ := move.Inverse()
			image, err := r.Transform(t.Context(), move)
			checkVoxels(t, image, err, func(_ [3]int, p geom.Vec3) Content { return r.At(back.Point(p)) })
			if want := r.Volume() * math.Abs(move.Det()); i < len(exact) && image.Volume() != want || math.Abs(image.Volume()-want) > 0.05*want {
				t.Fatalf("transform %d: volume %g, want %g", i, image.Volume(), want)
			}
		}
		moved, err := r.Translated(geom.V(0.1, 0, 0))
		checkVoxels(t, moved, err, func(_ [3]int, p geom.Vec3) Content { return r.At(p.Sub(geom.V(0.1, 0, 0))) })
		if _, err := r.Transform(t.Context(), geom.Scale(geom.V(1, 0, 1))); err == nil {
			t.Fatal("flattened without an error")
		}
	})
}

func TestRegionCoarsen(t *testing.T) {
	eachRandomRegion(t, func(_ *rand.Rand, r *Region, array voxelArray) {
		for share, least := range map[float64]int{0: 1, 0.5: 32, 1: 64} {
			coarse := r.Coarsen(2, share)
			checkVoxels(t, coarse, nil, func(v [3]int, p geom.Vec3) Content {
				tally, solid := map[Content]int{}, 0
				for i := range 64 {
					if c := array[[3]int{4*v[0] + i&3, 4*v[1] + i>>2&3, 4*v[2] + i>>4}]; c.Solid {
						tally[c]++
						solid++
					}
				}
				if solid < least {
					return Content{}
				}
				best := Content{true, coarse.At(p).Material} // ties may go either way
				for c, n := range tally {
					if n > tally[best] {
						best = c
					}
				}
				return best
			})
		}
	})
}

func faceNeighbors(v [3]int) (all [6][3]int) {
	for i := range all {
		all[i] = v
		all[i][i/2] += i%2*2 - 1
	}
	return all
}

func TestRegionComponentsMatchAFloodFill(t *testing.T) {
	eachRandomRegion(t, func(_ *rand.Rand, r *Region, array voxelArray) {
		parts, total := r.Components(), uint64(0)
		for i, part := range parts {
			reached := voxelArray{}
			var flood func(v [3]int)
			flood = func(v [3]int) {
				if array[v].Solid && !reached[v].Solid {
					reached[v] = array[v]
					for _, next := range faceNeighbors(v) {
						flood(next)
					}
				}
			}
			for b := range part.Blocks() {
				flood(b.first())
				break
			}
			checkVoxels(t, part, nil, reached.at)
			total += part.Count()
			if i > 0 && part.Count() > parts[i-1].Count() {
				t.Fatal("the parts are not sorted")
			}
		}
		if total != r.Count() {
			t.Fatalf("the parts have %d voxels of %d", total, r.Count())
		}
	})
}

func TestRegionAreaBoundsAndBoxQueries(t *testing.T) {
	eachRandomRegion(t, func(random *rand.Rand, r *Region, array voxelArray) {
		faces, bounds := 0, geom.BoxOf()
		var solids []geom.Box
		for v, content := range array {
			if content.Solid {
				solids = append(solids, testGrid.Box(Cell{v[0], v[1], v[2], 1}))
				bounds = bounds.Union(solids[len(solids)-1])
				for _, next := range faceNeighbors(v) {
					if !array[next].Solid {
						faces++
					}
				}
			}
		}
		if r.Area() != float64(faces)/16 || r.Bounds() != bounds {
			t.Fatalf("area %g in %v, want %g in %v", r.Area(), r.Bounds(), float64(faces)/16, bounds)
		}
		for range 200 {
			box := geom.BoxOf(randomPointIn(random, testGrid.Bounds().Grow(1))).Grow(random.Float64())
			if want := slices.ContainsFunc(solids, box.Overlaps); r.Overlaps(box) != want {
				t.Fatalf("Overlaps(%v) is not %v", box, want)
			}
			c := Cell{random.IntN(20) - 3, random.IntN(20) - 3, random.IntN(20) - 3, 3}
			want := true
			for i := range 27 {
				want = want && array[[3]int{c.X + i%3, c.Y + i/3%3, c.Z + i/9}] == array[c.first()]
			}
			if content, uniform := r.Uniform(c); uniform != want || uniform && content != array[c.first()] {
				t.Fatalf("Uniform(%v) = %v, %v", c, content, uniform)
			}
		}
	})
}

func TestRegionMassOfTwoBoxes(t *testing.T) {
	r := emptyRegion(Grid{Origin: geom.V(-4, -4, -4), Voxel: 0.5, Depth: 4})
	r.Fill(BoxBrush(geom.BoxOf(geom.V(1, 1, 1), geom.V(2, 3, 4))), nil)
	r.Fill(BoxBrush(geom.BoxOf(geom.V(-2, -3, 1), geom.V(-1, -1, 4))), nil)
	// Each weighs 6, and lies (1.5, 2, 0) from the centroid.
	want := Mass{12, geom.V(0, 0, 2.5), [3][3]float64{{13 + 48, -36, 0}, {-36, 10 + 27, 0}, {0, 0, 5 + 75}}}
	got := r.Mass()
	for i := range 3 {
		if got.Volume != want.Volume || got.Centroid != want.Centroid || geom.VecFrom(got.Inertia[i]).Sub(geom.VecFrom(want.Inertia[i])).Len() > 1e-12 {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestRegionCodes(t *testing.T) {
	eachRandomRegion(t, func(_ *rand.Rand, r *Region, array voxelArray) {
		blocks := r.Morton()
		for i := 1; i < len(blocks); i++ {
			if blocks[i].Code < blocks[i-1].Code+1<<(3*(4-blocks[i-1].Level)) {
				t.Fatal("the codes are out of order")
			}
		}
		slices.Reverse(blocks)
		linear, err := FromMorton(testGrid, blocks)
		checkVoxels(t, linear, err, array.at)
		plain, err := FromDFExpression(testGrid, r.DFExpression())
		checkVoxels(t, plain, err, func(v [3]int, _ geom.Vec3) Content { return Content{Solid: array[v].Solid} })
		if len(r.DFExpression()) != r.Stats().Nodes {
			t.Fatalf("%d letters for %d nodes", len(r.DFExpression()), r.Stats().Nodes)
		}
	})
	small := Grid{Voxel: 1, Depth: 2}
	r := emptyRegion(small)
	r.Set(3, 0, 1, Content{Solid: true})
	if got := r.Morton(); r.DFExpression() != "GWGWWWWWBWWWWWWWW" || got[0] != (MortonBlock{Code: 0o15, Level: 2}) {
		t.Fatalf("got %s and %v", r.DFExpression(), got)
	}
	for _, bad := range []string{"", "GWW", "BB", "X", "GGG"} {
		if _, err := FromDFExpression(small, bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
	for _, bad := range []MortonBlock{{Code: 64, Level: 2}, {Code: 1, Level: 1}, {Level: 3}, {Level: -1}} {
		if _, err := FromMorton(small, []MortonBlock{bad}); err == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
}

// ballClassifier describes the unit ball.
func ballClassifier(g Grid) func() Classifier {
	ball := BallBrush(geom.Vec3{}, 1)
	return func() Classifier {
		return func(c Cell) (Content, bool) {
			return Content{Solid: g.Box(c).Center().Len() <= 1}, ball(g.Box(c)) != CoversPart
		}
	}
}

func ballGrid(depth int) Grid { return Fit(geom.Box{}.Grow(1), depth) }

func TestBuildIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	g := ballGrid(6)
	one, err := Build(parallel.WithWorkers(t.Context(), 1), g, ballClassifier(g), BuildOptions{})
	checkVoxels(t, one, err, func(_ [3]int, p geom.Vec3) Content { return Content{Solid: p.Len() <= 1} })
	many, err := Build(parallel.WithWorkers(t.Context(), 5), g, ballClassifier(g), BuildOptions{})
	if err != nil || !slices.Equal(one.nodes, many.nodes) || one.VolumeBounds() != many.VolumeBounds() {
		t.Fatalf("the trees differ: %v", err)
	}
	if bounds := one.VolumeBounds(); !bounds.Contains(4*math.Pi/3) || bounds.Max-bounds.Min > 0.6 {
		t.Fatalf("volume in %v", bounds)
	}
}

func TestBuildRefusesWhatCannotFit(t *testing.T) {
	g, asked := ballGrid(20), 0
	ball := ballClassifier(g)()
	_, err := Build(t.Context(), g, func() Classifier {
		return func(c Cell) (Content, bool) { asked++; return ball(c) }
	}, BuildOptions{})
	// A sphere crosses 1.5 cells for each square of its area: 1.5 pi 4^20 / 3 branches of 64 bytes.
	if !errors.Is(err, ErrTooLarge) {
		t.Fatalf("got %v", err)
	}
	var terabytes float64
	_, estimate, _ := strings.Cut(err.Error(), "about ")
	if n, _ := fmt.Sscanf(estimate, "%g TB", &terabytes); n != 1 || math.Abs(terabytes-110) > 20 || asked > 200_000 {
		t.Fatalf("after %d cells: %v", asked, err)
	}
	g = ballGrid(8)
	if _, err := Build(t.Context(), g, ballClassifier(g), BuildOptions{MaxBytes: 1 << 20, exhaustive: true}); !errors.Is(err, ErrTooLarge) {
		t.Fatalf("a tree that outgrows the limit gives %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Build(cancelled, g, ballClassifier(g), BuildOptions{}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	for _, bad := range []Grid{{Voxel: 1, Depth: 22}, {Voxel: 1, Depth: -1}, {}, {Voxel: math.Inf(1)}, {geom.V(1e9, 0, 0), 1e-9, 3}} {
		if _, err := NewRegion(bad); err == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
}
