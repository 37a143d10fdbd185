package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

var (
	cube  = csg.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1))
	bored = csg.Difference(cube, csg.Cylinder(geom.V(0, 0, -2), geom.V(0, 0, 2), 0.5))
	sheet = csg.Mesh(&geom.Mesh{Vertices: []geom.Vec3{{Z: 2}, {X: 1, Z: 2}, {Y: 1, Z: 2}}, Triangles: [][3]uint32{{0, 1, 2}}})
)

const boredVolume = 8 - math.Pi/2

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func modelOf(t testing.TB, solids ...csg.Solid) *Model {
	return must(New(t.Context(), scene.Of(solids...), Options{}))
}

// meshOf returns the triangles that a painter would draw.
func meshOf(s *figure.Surface, indices []uint32) *geom.Mesh {
	mesh := &geom.Mesh{}
	for vertex := range slices.Chunk(s.Vertices, geom.VertexStride) {
		mesh.Vertices = append(mesh.Vertices, geom.VecFrom([3]float32(vertex)))
	}
	for triangle := range slices.Chunk(indices, 3) {
		mesh.Triangles = append(mesh.Triangles, [3]uint32(triangle))
	}
	return mesh
}

func volumeOf(d figure.Drawing) (sum float64) {
	for _, part := range d.Parts {
		sum += meshOf(part.Shape, part.Shape.Indices).Volume() * math.Abs(part.Place.Det())
	}
	for _, blocks := range d.Blocks {
		for _, b := range blocks.Shape.All {
			sum += geom.BoxOf(geom.VecFrom(b.Min), geom.VecFrom(b.Max)).Volume()
		}
	}
	return sum
}

func TestInstancesShareASurfaceAndStayExactFarAway(t *testing.T) {
	far := geom.Translate(geom.V(1e9, 0, 0))
	d := modelOf(t, bored, bored.Transform(far), csg.Box(geom.V(1e9, 5, 5), geom.V(1e9+1, 6, 6))).Draw(0, scene.DefaultCamera(), nil)
	surfaces := map[*figure.Surface]bool{}
	for _, part := range d.Parts {
		surfaces[part.Shape] = true
	}
	if got := volumeOf(d); len(surfaces) != 2 || math.Abs(got-2*boredVolume-1) > 0.03 {
		t.Errorf("%d surfaces enclose %g", len(surfaces), got)
	}
}

func TestEveryKindOfSolidOpensInEveryView(t *testing.T) {
	floor := csg.Halfspace(geom.V(0, 0, 1), -1)
	for name, c := range map[string]struct {
		solids      []csg.Solid
		parts, caps int
	}{
		"nothing": {}, "cut to nothing": {solids: []csg.Solid{csg.Difference(cube, cube)}},
		"floor": {[]csg.Solid{floor}, 1, 1}, "on a floor": {[]csg.Solid{floor, cube}, 2, 2},
		"open mesh": {[]csg.Solid{sheet}, 1, 0}, "open mesh in a union": {[]csg.Solid{csg.Union(sheet, cube)}, 2, 1},
		"points":      {solids: []csg.Solid{must(csg.Points(t.Context(), &geom.PointCloud{Points: []geom.Vec3{{}, {X: 1}, {Y: 1}, {Z: 1}}}))}},
		"closed mesh": {[]csg.Solid{csg.FromBrep(must(csg.ToBrep(t.Context(), bored, csg.Options{})))}, 1, 1},
		"voxels":      {[]csg.Solid{csg.Voxels(must(csg.ToOctree(t.Context(), bored, csg.OctreeOptions{Depth: 3})))}, 1, 1},
	} {
		m, caps := modelOf(t, c.solids...), 0
		parts := m.Draw(0, scene.DefaultCamera(), nil).Parts
		for _, part := range parts {
			if part.Shape.Cap != nil {
				caps++
			}
		}
		if len(parts) != c.parts || caps != c.caps || !m.Room.IsFinite() || (m.Points == 4) != (name == "points") {
			t.Errorf("%s: %d parts, %d with caps, in %v", name, len(parts), caps, m.Room)
		}
		for view := range RayTraced {
			layer, err := m.Layer(t.Context(), view, 0, -1)
			if err != nil && (c.caps == c.parts && m.Points == 0 || view < RayOctree) {
				t.Errorf("%s, %s: %v", name, ViewNames[view], err)
			} else if err == nil && !layer.WithObjects && volumeOf(layer.Drawing) == 0 {
				t.Errorf("%s, %s: the window is blank", name, ViewNames[view])
			}
		}
	}
}

func TestCellsFillTheSolid(t *testing.T) {
	m := modelOf(t, bored)
	for view, want := range map[View]geom.Interval{
		RegionOctree: {Min: 0.98, Max: 1.02}, PMOctree: {Min: 1, Max: 1.8}, BSPCells: {Min: 0.9, Max: 0.925}, // 0.97 cubed
	} {
		if share := volumeOf(must(m.Layer(t.Context(), view, 0, -1)).Drawing) / boredVolume; !want.Contains(share) {
			t.Errorf("%s: the cells hold %g of the solid", ViewNames[view], share)
		}
	}
}

func TestEdgesAreThoseOfFacesNotOfTriangles(t *testing.T) {
	for want, solid := range map[int]csg.Solid{12: csg.FromBrep(must(csg.ToBrep(t.Context(), cube, csg.Options{}))), 3: sheet} {
		m := modelOf(t, solid)
		d := m.Draw(0, scene.DefaultCamera(), must(m.Layer(t.Context(), BrepEdges, 0, -1)).Edges)
		if got := len(d.Strokes[0].Shape.Ends) / 2; got != want {
			t.Errorf("%d edges, want %d", got, want)
		}
	}
}

func TestGlassIsDrawnFromFarToNear(t *testing.T) {
	m := modelOf(t, bored.WithMaterial(&material.Material{Transparency: 0.5}).Transform(geom.Rotate(geom.V(1, 2, 3), 40)))
	if err := m.OrderGlass(t.Context()); err != nil || !m.HasGlass() {
		t.Fatal("no glass: ", err)
	}
	random := rand.New(rand.NewPCG(3, 4))
	point := func() geom.Vec3 {
		return geom.V(random.NormFloat64(), random.NormFloat64(), random.NormFloat64()).Unit()
	}
	for range 100 {
		camera := scene.Camera{Eye: point().Scale(5), Target: point().Scale(0.9)}
		part := m.Draw(0, camera, nil).Parts[0]
		mesh, dir := meshOf(part.Glass.Surface, part.Glass.Indices).Transform(part.Place), camera.Target.Sub(camera.Eye)
		var crossed []float64
		for i := range mesh.Triangles {
			a, b, c := mesh.Triangle(i)
			side := func(p, q geom.Vec3) int { return geom.Orient3D(camera.Eye, camera.Target, p, q) }
			if plane := geom.PlaneThrough(a, b, c); side(a, b) != 0 && side(a, b) == side(b, c) && side(b, c) == side(c, a) {
				crossed = append(crossed, plane.Distance(camera.Eye)/plane.Normal.Dot(dir)) // minus the distance
			}
		}
		if !slices.IsSorted(crossed) || len(crossed)%2 != 0 {
			t.Fatalf("from %v, faces come at %v", camera.Eye, crossed)
		}
	}
}

func TestPickHeedsTheSection(t *testing.T) {
	m, ray := modelOf(t, bored), geom.Ray{Origin: geom.V(5, 0.001, 0), Dir: geom.V(-1, 0, 0)}
	for cut, want := range map[float64]float64{9: 1, 2: 1, 0.75: 0.75, 0.2: -0.5, -0.8: -0.8} {
		spot := must(m.Pick(t.Context(), 0, ray, &geom.Plane{Normal: geom.V(1, 0, 0), Offset: cut}))
		if spot == nil || math.Abs(spot.Point.X-want) > 1e-5 || spot.Normal.X < 0.99 {
			t.Errorf("cut at %g: picked %+v, want x = %g", cut, spot, want)
		}
	}
	for _, all := range []geom.Plane{{Normal: geom.V(1, 0, 0), Offset: -2}, {Normal: geom.V(-1, 0, 0), Offset: -2}} {
		if spot := must(m.Pick(t.Context(), 0, ray, &all)); spot != nil {
			t.Errorf("picked %+v, which is cut away", spot)
		}
	}
}

func TestProbeWalksInOrderUpToItsHit(t *testing.T) {
	balls := []csg.Solid{}
	for i := range 64 {
		balls = append(balls, csg.Sphere(geom.V(float64(i%8), float64(i/8), 0), 0.2))
	}
	eye := geom.V(-3, 1.6, 0.01)
	probe := must(modelOf(t, csg.Union(balls...)).Probe(t.Context(), 0, geom.Ray{Origin: eye, Dir: geom.V(7, 1.15, 0).Sub(eye).Unit()}))
	var along []float64
	for _, p := range append(probe.Entries, probe.Hit.Point) {
		along = append(along, p.X)
	}
	if len(along) < 3 || !slices.IsSorted(along) || probe.Items == 0 {
		t.Errorf("the probe met %d items at %v", probe.Items, along)
	}
}

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		modelOf(b, csg.Difference(csg.Torus(2, 1), csg.Sphere(geom.V(2, 0, 1), 1)))
	}
}

func TestExtentFitsWhatCutsLeaveAndKeepsCurvesExact(t *testing.T) {
	ball := csg.Sphere(geom.Vec3{}, 1)
	stub := csg.Difference(csg.Box(geom.V(1, 2, 3), geom.V(9, 3, 4)), csg.Box(geom.V(3, 0, 0), geom.V(9, 9, 9)))
	for want, solid := range map[geom.Box]csg.Solid{ball.Bounds(): ball, geom.BoxOf(geom.V(1, 2, 3), geom.V(3, 3, 4)): stub} {
		if got := modelOf(t, solid).Extent(0); got.Min.Sub(want.Min).Len()+got.Max.Sub(want.Max).Len() > 1e-9 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
