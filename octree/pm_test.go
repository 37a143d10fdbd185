package octree_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/octree"
)

var pmTilt = geom.Rotate(geom.V(1, 2, 3), 37)

func pmSpecimens() map[string]*geom.Mesh {
	cube := func(low, high float64) *geom.Mesh {
		return shapes.Box(geom.V(low, low, low), geom.V(high, high, high))
	}
	return map[string]*geom.Mesh{
		"cube":           cube(-1, 1),
		"tilted cube":    cube(-1, 1).Transform(pmTilt),
		"star":           shapes.Star(7, 0.4),
		"tilted star":    shapes.Star(7, 0.4).Transform(pmTilt),
		"ring":           shapes.Ring(7),
		"hollow":         geom.Join(cube(-1, 1), shapes.Turned(cube(-0.5, 0)), cube(-0.375, -0.125)),
		"shared corner":  geom.Join(cube(-1, 0), cube(0, 1)),
		"shared edge":    geom.Join(cube(-1, 0), shapes.Box(geom.V(0, 0, -1), geom.V(1, 1, 0))),
		"hair's breadth": geom.Join(cube(-1, 0), shapes.Box(geom.V(1e-9, -0.7, -0.7), geom.V(1, 1, 1))),
	}
}

func mustPM(t testing.TB, m *geom.Mesh, options octree.PMOptions) *octree.PM {
	t.Helper()
	tree, err := octree.NewPM(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

// pmEnclosed tells by solid angles whether a mesh encloses p.
func pmEnclosed(m *geom.Mesh, p geom.Vec3) bool {
	sum := 0.0
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		a, b, c = a.Sub(p).Unit(), b.Sub(p).Unit(), c.Sub(p).Unit()
		sum += math.Atan2(a.Dot(b.Cross(c)), 1+a.Dot(b)+b.Dot(c)+c.Dot(a))
	}
	return sum > math.Pi
}

func pmFirstHit(m *geom.Mesh, ray geom.Ray) float64 {
	first := math.Inf(1)
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		inverse, _ := geom.Frame(b.Sub(a), c.Sub(a), ray.Dir.Neg(), a).Inverse()
		if q := inverse.Point(ray.Origin); q.X >= 0 && q.Y >= 0 && q.X+q.Y <= 1 && q.Z > 0 {
			first = min(first, q.Z)
		}
	}
	return first
}

// pmCheckNearest checks that q is on its triangle, and that no sample of the surface is nearer to p.
func pmCheckNearest(t *testing.T, m *geom.Mesh, p, q geom.Vec3, triangle int) {
	t.Helper()
	distance := q.Sub(p).Len()
	if plane := geom.PlaneThrough(m.Triangle(triangle)); math.Abs(plane.Distance(q)) > 1e-12 || !geom.BoxOf(m.Triangle(triangle)).Grow(1e-12).Contains(q) {
		t.Fatalf("%v is not on triangle %d", q, triangle)
	}
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		for k := range 36 {
			if other := a.Lerp(b, float64(k%6)/5).Lerp(c, float64(k/6)/5); other.Sub(p).Len() < distance-1e-12 {
				t.Fatalf("%v is nearer to %v than %v is", other, p, q)
			}
		}
	}
}

func TestPMAgreesWithBruteForceAtEveryDepth(t *testing.T) {
	for name, m := range pmSpecimens() {
		for _, depth := range []int{1, 3, 7} {
			t.Run(fmt.Sprint(name, "/", depth), func(t *testing.T) {
				tree := mustPM(t, m, octree.PMOptions{Depth: depth})
				if err := tree.Validate(); err != nil {
					t.Fatal(err)
				}
				if got := tree.Volume(); math.Abs(got-m.Volume()) > 1e-11 {
					t.Errorf("the volume is %v, not %v", got, m.Volume())
				}
				for i := range m.Triangles {
					a, b, c := m.Triangle(i)
					if p, q, r := tree.Mesh().Triangle(i); a != p || b != q || c != r || tree.Side(a) != 0 {
						t.Fatalf("triangle %d is lost", i)
					}
				}
				random := rand.New(rand.NewPCG(1, uint64(depth)))
				vector := func() geom.Vec3 {
					return geom.V(random.NormFloat64(), random.NormFloat64(), random.NormFloat64()).Scale(0.6)
				}
				for range 100 {
					p := vector()
					if tree.Contains(p) != pmEnclosed(m, p) {
						t.Fatalf("Contains(%v) is wrong", p)
					}
					q, triangle, _ := tree.Nearest(p)
					pmCheckNearest(t, m, p, q, triangle)
					ray := geom.Ray{Origin: p, Dir: vector()}
					got, _, ok := tree.Cast(ray)
					if want := pmFirstHit(m, ray); ok == math.IsInf(want, 1) || math.Abs(got-want) > 1e-9 {
						t.Fatalf("%v hits at %v, not %v", ray, got, want)
					}
				}
			})
		}
	}
}

// Points of a lattice lie in line with vertices, edges, faces and the walls of cells.
func TestPMSideIsExactOnALattice(t *testing.T) {
	tree := mustPM(t, pmSpecimens()["hollow"], octree.PMOptions{})
	side := func(p geom.Vec3, low, high float64) int {
		d := max(low-min(p.X, p.Y, p.Z), max(p.X, p.Y, p.Z)-high)
		if d == 0 {
			return 0
		}
		return int(math.Copysign(1, d))
	}
	for i := range 19 * 19 * 19 {
		on := geom.V(float64(i%19-9), float64(i/19%19-9), float64(i/361-9)).Scale(0.125)
		for _, p := range []geom.Vec3{on, on.With(i%3, math.Nextafter(on.At(i%3)+4, 9)-4)} {
			if want := side(p, -1, 1) * side(p, -0.5, 0) * side(p, -0.375, -0.125); tree.Side(p) != want {
				t.Fatalf("Side(%v) = %d, not %d", p, tree.Side(p), want)
			}
		}
	}
}

func TestPMLeavesOfACube(t *testing.T) {
	got := mustPM(t, pmSpecimens()["cube"], octree.PMOptions{}).Stats()
	if got.Nodes != 9 || got.Vertices != 8 || got.Leaves != 8 || got.Depth != 1 {
		t.Errorf("a cube should be eight vertex leaves, not %+v", got)
	}
}

func TestPMLeavesFillTheRootAndKnowTheirSide(t *testing.T) {
	m := pmSpecimens()["tilted star"]
	tree := mustPM(t, m, octree.PMOptions{})
	volume, kinds := 0.0, map[octree.PMKind]int{}
	for leaf := range tree.Leaves() {
		volume += leaf.Box.Volume()
		kinds[leaf.Kind]++
		if len(leaf.Triangles) == 0 && (leaf.Kind == octree.PMFull) != pmEnclosed(m, leaf.Box.Center()) {
			t.Fatalf("%+v is on the wrong side", leaf)
		}
	}
	if side := m.Bounds().Size().MaxAbs(); math.Abs(volume-side*side*side) > 1e-9 {
		t.Errorf("the leaves fill %v", volume)
	}
	if s := tree.Stats(); len(kinds) != 5 || s.Crowded != 0 || s.Faces != kinds[octree.PMFace] || s.Edges != kinds[octree.PMEdge] || s.Vertices < 28 {
		t.Errorf("%+v against %v", s, kinds)
	}
}

func TestPMVolumeInABox(t *testing.T) {
	tree := mustPM(t, pmSpecimens()["hollow"], octree.PMOptions{})
	random := rand.New(rand.NewPCG(2, 2))
	corner := func() geom.Vec3 {
		return geom.V(float64(random.IntN(41)-20), float64(random.IntN(41)-20), float64(random.IntN(41)-20)).Scale(0.0625)
	}
	for range 500 {
		box := geom.BoxOf(corner(), corner())
		in := func(low, high float64) float64 {
			return box.Intersect(geom.Box{Min: geom.V(low, low, low), Max: geom.V(high, high, high)}).Volume()
		}
		if got, want := tree.VolumeIn(box), in(-1, 1)-in(-0.5, 0)+in(-0.375, -0.125); math.Abs(got-want) > 1e-11 {
			t.Fatalf("%v holds %v, not %v", box, got, want)
		}
	}
	below := geom.AllSpace()
	below.Max.Z = 0
	if got := mustPM(t, pmSpecimens()["tilted cube"], octree.PMOptions{}).VolumeIn(below); math.Abs(got-4) > 1e-12 {
		t.Errorf("half of a cube is %v", got)
	}
}

func TestPMKeepsToItsMemoryOnAnyNumberOfWorkers(t *testing.T) {
	m := shapes.Ring(20)
	var leaves [2][]octree.PMLeaf
	for i := range leaves {
		tree, err := octree.NewPM(parallel.WithWorkers(t.Context(), 1+3*i), m, octree.PMOptions{MaxBytes: 1 << 19})
		if err != nil {
			t.Fatal(err)
		}
		if s := tree.Stats(); s.Bytes > 1<<19 || s.Crowded == 0 || math.Abs(tree.Volume()-m.Volume()) > 1e-10 {
			t.Errorf("%+v with volume %v", s, tree.Volume())
		}
		leaves[i] = slices.Collect(tree.Leaves())
	}
	if !reflect.DeepEqual(leaves[0], leaves[1]) {
		t.Error("the tree depends on the number of workers")
	}
}

func TestPMIsFarSmallerThanTheRegionOctree(t *testing.T) {
	for _, name := range []string{"tilted cube", "tilted star"} {
		m := pmSpecimens()[name]
		region, err := octree.FromMesh(t.Context(), octree.Fit(m.Bounds(), 8), m, octree.BuildOptions{})
		if err != nil {
			t.Fatal(err)
		}
		exact, voxels := mustPM(t, m, octree.PMOptions{}).Stats(), region.Stats()
		t.Logf("%s: PM %+v, region %+v", name, exact, voxels)
		if exact.Crowded > 0 || 20*exact.Nodes > voxels.Nodes {
			t.Errorf("%s: %d nodes against %d", name, exact.Nodes, voxels.Nodes)
		}
	}
}

func TestPMOfNothingAndOfBadInput(t *testing.T) {
	point := &geom.Mesh{Vertices: []geom.Vec3{{X: 1}}, Triangles: [][3]uint32{{0, 0, 0}}}
	for _, m := range []*geom.Mesh{nil, {}, point} {
		tree := mustPM(t, m, octree.PMOptions{})
		_, _, near := tree.Nearest(geom.Vec3{})
		if tree.Contains(geom.Vec3{}) || near || tree.Volume() != 0 || tree.Validate() != nil {
			t.Errorf("%v is not empty", m)
		}
	}
	open := shapes.Star(3, 0.5)
	open.Triangles = open.Triangles[:1]
	if _, err := octree.NewPM(t.Context(), open, octree.PMOptions{}); err == nil || !strings.Contains(err.Error(), "open") {
		t.Errorf("an open mesh gives %v", err)
	}
	if _, err := octree.NewPM(t.Context(), nil, octree.PMOptions{Depth: 31}); err == nil {
		t.Error("depth 31 is accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := octree.NewPM(ctx, shapes.Ring(5), octree.PMOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}

func BenchmarkPM(b *testing.B) {
	m := shapes.Ring(160) // 102,400 triangles
	b.Run("build", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			b.ReportMetric(float64(mustPM(b, m, octree.PMOptions{}).Stats().Bytes), "tree-bytes")
		}
	})
	tree := mustPM(b, m, octree.PMOptions{})
	b.Run("volume", func(b *testing.B) {
		for b.Loop() {
			if got := tree.Volume(); math.Abs(got-m.Volume()) > 1e-9 {
				b.Fatalf("the volume is %v", got)
			}
		}
	})
	for name, query := range map[string]func(geom.Vec3){
		"contains": func(p geom.Vec3) { tree.Contains(p) },
		"nearest":  func(p geom.Vec3) { tree.Nearest(p) },
	} {
		b.Run(name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(3, 3))
			for b.Loop() {
				query(geom.V(3*random.Float64()-1.5, 3*random.Float64()-1.5, random.Float64()-0.5))
			}
		})
	}
}
