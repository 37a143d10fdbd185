package mend

import (
	"errors"
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

var x, y, z = geom.V(1, 0, 0), geom.V(0, 1, 0), geom.V(0, 0, 1)

func box(x0, y0, z0, x1, y1, z1 float64) *geom.Mesh {
	return shapes.Cuboid(geom.BoxOf(geom.V(x0, y0, z0), geom.V(x1, y1, z1)))
}

// faces returns the six faces of the unit cube, face i cut into cuts(i) squared and drawn back from the edges by inset.
func faces(inset float64, cuts func(i int) int) *geom.Mesh {
	var all []*geom.Mesh
	for i, axes := range [][3]geom.Vec3{{x, y, z}, {y, z, x}, {z, x, y}} {
		corner, u, v := axes[0].Add(axes[1]).Scale(inset), axes[0].Scale(1-2*inset), axes[1].Scale(1-2*inset)
		all = append(all, shapes.Sheet(corner, v, u, cuts(2*i)), shapes.Sheet(corner.Add(axes[2]), u, v, cuts(2*i+1)))
	}
	return geom.Join(all...)
}

// row returns boxes that end at some places along X, with one wall between each two.
func row(ends ...float64) *geom.Mesh {
	var all []*geom.Mesh
	for i, end := range ends[1:] {
		all = append(all, shapes.Without(box(ends[i], 0, 0, end, 1, 1), func(c geom.Vec3) bool { return i > 0 && math.Abs(c.X-ends[i]) < 1e-9 }))
	}
	return geom.Join(all...)
}

func twoSided(m *geom.Mesh) *geom.Mesh { return geom.Join(m, shapes.Turned(m)).Weld() }

func TestNearlyClosedMeshesGiveTheirSolid(t *testing.T) {
	cube, ball, one := box(0, 0, 0, 1, 1, 1), shapes.Blob(8, 0), func(int) int { return 1 }
	hollow, sheet := geom.Join(box(-1, -1, -1, 2, 2, 2), shapes.Turned(cube)), shapes.Sheet(geom.V(5, 0, 0), x, y.Add(z), 2)
	top := func(c geom.Vec3) bool { return c.Z > 0.999 }
	washer := geom.Join(shapes.Without(box(-1, -1, 0, 2, 2, 1), func(c geom.Vec3) bool { return c.Z < 0.001 || top(c) }),
		shapes.Turned(shapes.Without(cube, func(c geom.Vec3) bool { return c.Z < 0.001 || top(c) })))
	corner := shapes.Without(cube, func(c geom.Vec3) bool { return min(c.X, c.Y, c.Z) < 0.001 })
	buried := geom.Join(box(-1, -1, -1, 2, 2, 2), corner.Transform(geom.Scale(geom.V(0.5, 0.5, 0.5))))
	ring := shapes.Ring(8)
	spacer := shapes.Without(box(0, 0, 0.01, 1, 1, 0.09), func(c geom.Vec3) bool { return math.Abs(c.Z-0.05) > 0.039 })
	var cards []*geom.Mesh
	for i := range 8 {
		cards = append(cards, shapes.Sheet(geom.V(5, 0, 0.1*float64(i)), x, y, 1))
	}
	for name, c := range map[string]struct {
		mesh          *geom.Mesh
		volume, slack float64
		shells        int
		// did has the kinds of repair that change the shape. A Filled of -1 stands for any number.
		did Repairs
	}{
		"no face":               {shapes.Without(cube, top), 1, 0, 1, Repairs{Filled: 1}},
		"no two faces":          {shapes.Without(cube, func(c geom.Vec3) bool { return top(c) || c.X > 0.999 }), 1, 0, 1, Repairs{Filled: 1}},
		"plate without its top": {shapes.Without(box(0, 0, 0.99, 9, 9, 1), top), 0.81, 0, 1, Repairs{Filled: 1}},
		"inside out and open":   {shapes.Turned(shapes.Without(cube, top)), 1, 0, 1, Repairs{Filled: 1}},
		"half a ball":           {shapes.Without(ball, func(c geom.Vec3) bool { return c.Z > 0 }), ball.Volume() / 2, 0, 1, Repairs{Filled: 1}},
		"open cavity":           {shapes.Without(hollow, func(c geom.Vec3) bool { return math.Abs(c.Z-1) < 0.001 && c.X > 0 && c.X < 1 && c.Y > 0 && c.Y < 1 }), 26, 0, 2, Repairs{Filled: 1}},
		"thin tube without ends": {geom.Join(shapes.Without(box(-0.01, -0.01, -8, 1.01, 1.01, 1), top), shapes.Turned(shapes.Without(box(0, 0, -7, 1, 1, 1), top))),
			9*1.02*1.02 - 8, 0, 1, Repairs{Filled: 2}},
		"washer without its top":          {geom.Join(washer, shapes.Turned(geom.Join(frame()...))), 8, 0, 1, Repairs{Filled: -1}},
		"fin":                             {geom.Join(cube, shapes.Sheet(geom.Vec3{}, x, y.Add(z).Scale(-9), 1)), 1, 0, 1, Repairs{Trimmed: 2}},
		"fin and hole":                    {geom.Join(shapes.Without(cube, top), shapes.Sheet(geom.Vec3{}, x, y.Add(z).Scale(-9), 1)), 1, 0, 1, Repairs{Filled: 1, Trimmed: 2}},
		"inner wall":                      {row(0, 1, 2), 2, 0, 1, Repairs{Trimmed: 2}},
		"close inner walls":               {row(0, 1, 1.05, 1.1, 2), 2, 0, 1, Repairs{Trimmed: 6}},
		"buried rim":                      {geom.Join(cube, shapes.Without(box(0.25, 0.25, -1, 0.75, 0.75, 0.5), func(c geom.Vec3) bool { return c.Z > 0.499 })), 1.25, 0, 1, Repairs{Filled: 1}},
		"buried bent rim":                 {buried, 27, 0, 1, Repairs{Filled: 1}},
		"spacer without its hidden faces": {geom.Join(box(-1, -1, -1, 2, 2, 0.01), box(-1, -1, 0.09, 2, 2, 1), spacer), 17.28 + 0.08, 0, 1, Repairs{Filled: 2}},
		"T-junctions":                     {faces(0, func(i int) int { return i + 1 }), 1, 0, 1, Repairs{Filled: -1}},
		"cracked T-junctions":             {shapes.Cracked(faces(0, func(i int) int { return i + 1 }), 1e-4), 1, 1e-3, 1, Repairs{Filled: -1}},
		"cracks":                          {shapes.Cracked(ball, 1e-3), ball.Volume(), 1e-2, 1, Repairs{}},
		"wide gaps":                       {faces(0.03, one), 1, 0.02, 1, Repairs{Rebuilt: 6}},
		"faces that overshoot":            {faces(-0.03, one), 1, 0.02, -1, Repairs{Rebuilt: 6}},
		"two-sided":                       {twoSided(cube), 1, 0, 1, Repairs{}},
		"two-sided, apart":                {geom.Join(shapes.Turned(cube), cube), 1, 0, 1, Repairs{}},
		"two-sided and hollow":            {twoSided(hollow), 26, 0, 2, Repairs{}},
		"two-sided and open":              {twoSided(shapes.Without(cube, top)), 1, 0, 1, Repairs{Filled: 1}},
		"two-sided, cut twice":            {geom.Join(faces(0, one), shapes.Turned(cube.Transform(geom.Frame(x.Neg(), y, z, x)))).Weld(), 1, 0, 1, Repairs{}},
		"partly two-sided":                {geom.Join(ring, shapes.Turned(shapes.Without(ring, func(c geom.Vec3) bool { return math.Sin(99*c.X) > 0 }))), ring.Volume(), 0, 1, Repairs{}},
		"wide cracks":                     {shapes.Cracked(ring, 0.008), ring.Volume(), 0.02, 1, Repairs{}},
		"insert in its cavity":            {geom.Join(hollow, cube), 27, 0, 1, Repairs{}},
		"nested inside out":               {shapes.Turned(geom.Join(box(-1, -1, -1, 2, 2, 2), cube)), 27, 0, 1, Repairs{}},
		"sheet":                           {geom.Join(cube, sheet), 1, 0, 1, Repairs{Sheets: 1}},
		"two-sided sheet":                 {geom.Join(cube, twoSided(sheet)), 1, 0, 1, Repairs{Sheets: 1}},
		"bent sheet":                      {geom.Join(cube, corner.Transform(geom.Translate(x.Scale(5)))), 1, 0, 1, Repairs{Sheets: 1}},
		"stack of sheets":                 {geom.Join(cube, geom.Join(cards...)), 1, 0, 1, Repairs{Sheets: 8}},
	} {
		// Each holds as it stands, and turned so that nothing is exact.
		for _, place := range []geom.Transform{geom.Identity(), geom.Rotate(geom.V(1, 2, 3), 40).Then(geom.Translate(geom.V(7, 8, 9)))} {
			t.Run(name, func(t *testing.T) {
				result, err := Solid(t.Context(), c.mesh.Transform(place), Options{})
				if err != nil {
					t.Fatal(err)
				}
				if m := result.Body.Mesh; !halfedge.IsManifold(m.Triangles, len(m.Vertices)) {
					t.Fatal("the surface is no manifold")
				}
				m, err := Unite(t.Context(), &result.Body)
				if err != nil {
					t.Fatal(err)
				}
				r := result.Repairs
				did := Repairs{Filled: r.Filled, Trimmed: r.Trimmed, Sheets: r.Sheets, Rebuilt: r.Rebuilt}
				if c.did.Filled < 0 {
					did.Filled = -1
				}
				shells := halfedge.Shells(m).Len()
				if math.Abs(m.Volume()-c.volume) > (c.slack+1e-9)*c.volume || c.shells > 0 && shells != c.shells || did != c.did {
					t.Errorf("got volume %g in %d shells after %+v; want %g in %d after %+v", m.Volume(), shells, r, c.volume, c.shells, c.did)
				}
			})
		}
	}
}

// frame returns four sheets that face up, between the unit square and the square from -1 to 2.
func frame() (sheets []*geom.Mesh) {
	for _, at := range [][4]float64{{-1, -1, 2, 1}, {1, -1, 1, 2}, {0, 1, 2, 1}, {-1, 0, 1, 2}} {
		sheets = append(sheets, shapes.Sheet(geom.V(at[0], at[1], 0), x.Scale(at[2]), y.Scale(at[3]), 1))
	}
	return sheets
}

func TestRepairNeverErasesAModel(t *testing.T) {
	sheet, cube := shapes.Sheet(geom.Vec3{}, x, y, 3), box(0, 0, 0, 1, 1, 1)
	for name, m := range map[string]*geom.Mesh{
		"sheet": sheet, "two-sided sheet": twoSided(sheet),
	} {
		if _, err := Solid(t.Context(), m, Options{Weld: 100, Hole: 100}); !errors.Is(err, geom.ErrOpenMesh) {
			t.Errorf("%s gives %v", name, err)
		}
	}
	result, err := Solid(t.Context(), shapes.Cracked(cube, 1e-4), Options{Weld: 100})
	if volume := result.Body.Mesh.Volume(); err != nil || math.Abs(volume-1) > 1e-3 {
		t.Errorf("a vast weld leaves a volume of %g and %v", volume, err)
	}
}

func TestOptionsLimitTheRepairs(t *testing.T) {
	cube := box(0, 0, 0, 1, 1, 1)
	cup, cracked := shapes.Without(cube, func(c geom.Vec3) bool { return c.Z > 0.999 }), shapes.Cracked(cube, 1e-3)
	for i, c := range []struct {
		mesh    *geom.Mesh
		options Options
		closes  bool
	}{
		{cup, Options{Hole: 1.5}, true}, {cup, Options{Hole: 1}, false}, {cup, Options{Hole: -1}, false}, {cup, Options{Strict: true}, false},
		{cracked, Options{Hole: -1}, true}, {cracked, Options{Weld: 1e-5, Hole: -1}, false},
		{cracked, Options{Strict: true}, false}, {cracked, Options{Weld: 0.01, Strict: true}, true},
		{row(0, 1, 2), Options{Strict: true}, false}, {shapes.Turned(cube), Options{Strict: true}, true},
	} {
		_, direct := Solid(t.Context(), c.mesh, c.options)
		_, byContext := Solid(With(t.Context(), Settings{Options: c.options}), c.mesh, Options{})
		if (direct == nil) != c.closes || (byContext == nil) != c.closes {
			t.Errorf("case %d gives %v and %v", i, direct, byContext)
		}
	}
}

func TestSplitTrianglesKeepTheirTexture(t *testing.T) {
	m := faces(0, func(i int) int { return i + 1 })
	for _, t := range m.Triangles {
		m.UVs = append(m.UVs, [3]geom.Vec2{m.Vertices[t[0]].XY(), m.Vertices[t[1]].XY(), m.Vertices[t[2]].XY()})
	}
	result, err := Solid(t.Context(), m, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, corners := range result.Body.Mesh.Triangles {
		for k, v := range corners {
			if got, want := result.Body.Mesh.UVs[i][k], result.Body.Mesh.Vertices[v].XY(); got.Sub(want).Len() > 1e-9 {
				t.Fatalf("the corner at %v has the UV %v", want, got)
			}
		}
	}
}

func TestCrossingsAgreeWithBruteForce(t *testing.T) {
	random := shapes.Random(5)
	parts := []*geom.Mesh{shapes.Ring(10), shapes.Ring(7).Transform(shapes.Rotation(random))}
	for range 6 {
		parts = append(parts, shapes.Star(8, 0.9).Transform(geom.Scale(geom.V(0.1, 0.1, 3)).Then(shapes.Rotation(random))))
	}
	m := geom.Join(append(parts, box(0, 0, 0, 1, 1, 1), box(1, 1, 1, 2, 2, 2))...)
	faces, want := make([]triangle.Face, len(m.Triangles)), 0
	for i := range faces {
		faces[i] = triangle.FaceOf(m, int32(i))
		for j := range i {
			if faces[i].Meets(&faces[j]) {
				want++
			}
		}
	}
	if got, err := Crossings(t.Context(), m); len(got) != want || want == 0 || err != nil {
		t.Errorf("got %d crossings and %v, want %d", len(got), err, want)
	}
}

func BenchmarkMend(b *testing.B) {
	ring := shapes.Ring(160)
	for name, m := range map[string]*geom.Mesh{
		"sound": ring, "cracked": shapes.Cracked(ring, 1e-4), "holed": shapes.Without(ring, func(c geom.Vec3) bool { return c.X > 1.3 }),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Solid(b.Context(), m, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkCrossings(b *testing.B) {
	ring := shapes.Ring(160)
	for b.Loop() {
		if found, err := Crossings(b.Context(), ring); len(found) > 0 || err != nil {
			b.Fatal(found, err)
		}
	}
}
