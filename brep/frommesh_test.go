package brep

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func cubeMesh(low, high float64) *geom.Mesh {
	return &boolean.BoxBody(geom.BoxOf(geom.V(low, low, low), geom.V(high, high, high))).Mesh
}

// unwelded gives every triangle vertices of its own, moved by up to noise.
func unwelded(m *geom.Mesh, noise float64) *geom.Mesh {
	rng, loose := rand.New(rand.NewPCG(1, 1)), &geom.Mesh{}
	for i, t := range m.Triangles {
		for _, v := range t {
			loose.Vertices = append(loose.Vertices, m.Vertices[v].Add(geom.V(noise*rng.Float64(), 0, 0)))
		}
		loose.Triangles = append(loose.Triangles, [3]uint32{uint32(3 * i), uint32(3*i + 1), uint32(3*i + 2)})
	}
	return loose
}

// changedCube returns the unit cube after a change, which is given its first triangle.
func changedCube(change func(m *geom.Mesh, a, b, c uint32)) *geom.Mesh {
	m := geom.Join(cubeMesh(0, 1))
	change(m, m.Triangles[0][0], m.Triangles[0][1], m.Triangles[0][2])
	return m
}

func TestRepairs(t *testing.T) {
	unit, hollow := measures{1, 6, 1, 0}, geom.Join(cubeMesh(0, 3), shapes.Turned(cubeMesh(1, 2)))
	for name, c := range map[string]struct {
		mesh    *geom.Mesh
		want    measures
		repairs Repairs
	}{
		"sound":             {cubeMesh(0, 1), unit, Repairs{}},
		"loose":             {unwelded(cubeMesh(0, 1), 0), unit, Repairs{Welded: 28}},
		"cracked":           {unwelded(cubeMesh(0, 1), 1e-12), unit, Repairs{Welded: 28}},
		"inside out":        {shapes.Turned(cubeMesh(0, 1)), unit, Repairs{Reoriented: 12}},
		"hollow":            {hollow, measures{26, 60, 2, 0}, Repairs{}},
		"hollow inside out": {shapes.Turned(hollow), measures{26, 60, 2, 0}, Repairs{Reoriented: 24}},
		"one part turned":   {geom.Join(cubeMesh(0, 1), shapes.Turned(cubeMesh(2, 3))), measures{2, 12, 2, 0}, Repairs{Reoriented: 12}},
		"shared vertex":     {geom.Join(cubeMesh(0, 1), cubeMesh(1, 2)).Weld(), measures{2, 12, 2, 0}, Repairs{SplitVertices: 1}},
		"shared edge": {geom.Join(cubeMesh(0, 1), shapes.Box(geom.V(1, 1, 0), geom.V(2, 2, 1))).Weld(),
			measures{2, 12, 2, 0}, Repairs{SplitEdges: 1, SplitVertices: 2}},
		"one triangle turned": {changedCube(func(m *geom.Mesh, a, b, c uint32) { m.Triangles[0] = [3]uint32{a, c, b} }), unit, Repairs{Reoriented: 1}},
		"repeated and collapsed": {changedCube(func(m *geom.Mesh, a, b, c uint32) {
			m.Triangles = append(m.Triangles, [3]uint32{b, c, a}, [3]uint32{a, a, b})
		}), unit, Repairs{Dropped: 2}},
		"unused vertex": {changedCube(func(m *geom.Mesh, _, _, _ uint32) { m.Vertices = append(m.Vertices, geom.V(9, 9, 9)) }), unit, Repairs{}},
		"vertex within an edge": {changedCube(func(m *geom.Mesh, a, b, c uint32) {
			m.Vertices = append(m.Vertices, m.Vertices[a].Lerp(m.Vertices[b], 0.5))
			m.Triangles = append(m.Triangles, [3]uint32{8, b, c})
			m.Triangles[0] = [3]uint32{a, 8, c}
		}), unit, Repairs{Filled: 1}},
	} {
		t.Run(name, func(t *testing.T) {
			before := geom.Join(c.mesh)
			s, repairs, err := FromMesh(t.Context(), c.mesh, RepairOptions{})
			expect(t, succeeds(t)(s, err), c.want)
			if repairs != c.repairs || !reflect.DeepEqual(before, geom.Join(c.mesh)) {
				t.Errorf("repairs: %q, want %q; or the input changed", repairs, c.repairs)
			}
		})
	}
}

func TestHolesAreFilledUpToTheirLimit(t *testing.T) {
	ring := shapes.Ring(30)
	pricked := &geom.Mesh{Vertices: ring.Vertices, Triangles: ring.Triangles[1:]}
	s, repairs, err := FromMesh(t.Context(), pricked, RepairOptions{})
	expect(t, succeeds(t)(s, err), measures{ring.Volume(), ring.Area(), 1, 1})
	if repairs.String() != "filled 1 hole" {
		t.Errorf("repairs: %v", repairs)
	}
	var open *OpenError
	_, _, err = FromMesh(t.Context(), pricked, RepairOptions{Hole: -1})
	if !errors.As(err, &open) || open.Edges != 3 {
		t.Fatalf("got %v", err)
	}
	if a, b, c := ring.Triangle(0); !slices.Contains([]geom.Vec3{a, b, c}, open.From) {
		t.Errorf("%v is not at the hole", open.From)
	}
	_, _, err = FromMesh(t.Context(), changedCube(func(m *geom.Mesh, _, _, _ uint32) { m.Triangles = m.Triangles[1:] }), RepairOptions{Hole: 1})
	if !errors.As(err, &open) {
		t.Errorf("a cube without half a face gives %v", err)
	}
}

func TestRandomTrianglesGiveAValidSolidOrAnOpenError(t *testing.T) {
	closed := 0
	for seed := range uint64(3000) {
		rng, m := rand.New(rand.NewPCG(seed, 2)), &geom.Mesh{}
		for range 4 + rng.IntN(5) {
			m.Vertices = append(m.Vertices, geom.V(float64(rng.IntN(3)), float64(rng.IntN(3)), float64(rng.IntN(3))))
		}
		for range 1 + rng.IntN(4) {
			v := rng.Perm(len(m.Vertices))
			for _, face := range [][3]int{{0, 1, 2}, {1, 0, 3}, {2, 1, 3}, {0, 2, 3}} {
				if rng.IntN(12) == 0 {
					face[rng.IntN(3)] = rng.IntN(4)
				}
				m.Triangles = append(m.Triangles, [3]uint32{uint32(v[face[0]]), uint32(v[face[1]]), uint32(v[face[2]])})
			}
		}
		pairs := halfedge.Pair(m.Triangles, len(m.Vertices))
		sound := pairs.Open == 0 && len(pairs.Crowded) == 0 && halfedge.UsedVertices(m) == len(m.Vertices) &&
			len(halfedge.ExtraFans(m.Triangles, pairs.Twins, 0, len(m.Vertices))) == 0
		if halfedge.IsManifold(m.Triangles, len(m.Vertices)) != sound {
			t.Fatalf("seed %d: the quick check disagrees", seed)
		}
		s, _, err := FromMesh(t.Context(), m, RepairOptions{Hole: 9})
		var open *OpenError
		if errors.As(err, &open) {
			continue
		}
		closed++
		if err == nil {
			err = s.Validate()
		}
		if err == nil {
			s, err = Difference(t.Context(), s, block(t, 0, 0, 0, 1, 1, 2))
		}
		if err != nil || s.Validate() != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if closed < 1500 {
		t.Errorf("only %d meshes were closed", closed)
	}
}
