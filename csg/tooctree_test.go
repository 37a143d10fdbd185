package csg

import (
	"errors"
	"math"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

func mustOctree(t *testing.T, s Solid, options OctreeOptions) *octree.Region {
	t.Helper()
	r, err := ToOctree(t.Context(), s, options)
	if err == nil {
		err = r.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func eachVoxelCenter(r *octree.Region, visit func(p geom.Vec3)) {
	g := r.Grid()
	for i := range 1 << (3 * g.Depth) {
		visit(g.Box(octree.Cell{X: i % g.Side(), Y: i >> g.Depth % g.Side(), Z: i >> (2 * g.Depth), Size: 1}).Center())
	}
}

func TestToOctreeBracketsClosedForms(t *testing.T) {
	ring := Difference(Sphere(geom.Vec3{}, 1), Cylinder(geom.V(0, 0, -3), geom.V(0, 0, 3), 0.6))
	for name, c := range map[string]struct {
		solid  Solid
		volume float64
	}{
		"napkin ring":   {ring, 4 * math.Pi / 3 * 0.512},
		"sheared torus": {Torus(1, 0.4).Transform(geom.Transform{{1, 0.5, 0, 7}, {0, 1, 0.3, 0}, {0, 0, 2, 0}}), 2 * 2 * math.Pi * math.Pi * 0.16},
		"half a ball":   {Intersection(Sphere(geom.Vec3{}, 1), Halfspace(geom.V(1, 2, 3), 0)), 2 * math.Pi / 3},
	} {
		r := mustOctree(t, c.solid, OctreeOptions{Depth: 7})
		if bounds := r.VolumeBounds(); !bounds.Contains(c.volume) || bounds.Max-bounds.Min > 0.4*c.volume || math.Abs(r.Volume()-c.volume) > 0.005*c.volume {
			t.Errorf("%s: volume %g in %v, want %g", name, r.Volume(), bounds, c.volume)
		}
	}
}

func TestToOctreeFindsMaterialsInside(t *testing.T) {
	red, blue := &material.Material{Name: "red"}, &material.Material{Name: "blue"}
	core, cut := Sphere(geom.V(0.1, 0, 0), 0.5), Box(geom.V(0, 0, 0), geom.V(2, 2, 2))
	fruit := Union(Difference(Sphere(geom.Vec3{}, 1), core).WithMaterial(red), core.WithMaterial(blue))
	r := mustOctree(t, Difference(fruit, cut), OctreeOptions{Depth: 5})
	eachVoxelCenter(r, func(p geom.Vec3) {
		var want octree.Content
		switch {
		case p.Len() > 1 || min(p.X, p.Y, p.Z) > 0:
		case p.Sub(geom.V(0.1, 0, 0)).Len() < 0.5:
			want = octree.Content{Solid: true, Material: blue}
		default:
			want = octree.Content{Solid: true, Material: red}
		}
		if r.At(p) != want {
			t.Fatalf("at %v there is %v, want %v", p, r.At(p), want)
		}
	})
	if got := mustOctree(t, core.WithMaterial(red), OctreeOptions{Depth: 3}).Materials(); len(got) != 1 || got[0] != red {
		t.Fatalf("materials %v", got)
	}
}

func TestToOctreeLeavesNoSeamThroughVoxelCentres(t *testing.T) {
	left, right := Box(geom.V(0, 0, 0), geom.V(2.5, 8, 8)), Box(geom.V(2.5, 0, 0), geom.V(8, 8, 8))
	if r := mustOctree(t, Union(left, right), OctreeOptions{Depth: 3}); r.DFExpression() != "B" {
		t.Fatalf("two flush boxes give %s", r.DFExpression())
	}
	if r := mustOctree(t, Intersection(left, right), OctreeOptions{Grid: octree.Grid{Voxel: 1, Depth: 3}}); !r.IsEmpty() {
		t.Fatalf("two flush boxes share %d voxels", r.Count())
	}
}

func TestToOctreeGrids(t *testing.T) {
	floor := Halfspace(geom.V(0, 0, 1), 2.2)
	if _, err := ToOctree(t.Context(), floor, OctreeOptions{}); !errors.Is(err, graph.ErrUnbounded) {
		t.Fatalf("a halfspace gives %v", err)
	}
	if r := mustOctree(t, floor, OctreeOptions{Grid: octree.Grid{Voxel: 1, Depth: 3}}); r.Count() != 128 {
		t.Fatalf("%d voxels", r.Count())
	}
	r := mustOctree(t, Sphere(geom.V(0.3, 0.3, 0.3), 1), OctreeOptions{Depth: 4, Snap: true})
	if want := (octree.Grid{Origin: geom.V(-0.75, -0.75, -0.75), Voxel: 0.125, Depth: 5}); r.Grid() != want {
		t.Fatalf("grid %v", r.Grid())
	}
	if _, err := ToOctree(t.Context(), Sphere(geom.Vec3{}, 1), OctreeOptions{Depth: 19}); !errors.Is(err, octree.ErrTooLarge) {
		t.Fatalf("depth 19 gives %v", err)
	}
	if _, err := ToOctree(t.Context(), Sphere(geom.Vec3{}, -1), OctreeOptions{}); err == nil {
		t.Fatal("the fault of a solid was lost")
	}
	if !mustOctree(t, Solid{}, OctreeOptions{Snap: true}).IsEmpty() {
		t.Fatal("the empty solid has voxels")
	}
}

func TestVoxelsAsASolid(t *testing.T) {
	red := &material.Material{Name: "red"}
	r := mustOctree(t, Torus(1, 0.4), OctreeOptions{Depth: 4})
	voxels := Voxels(r)
	if same := mustOctree(t, voxels, OctreeOptions{}); same == r || same.Grid() != r.Grid() || same.DFExpression() != r.DFExpression() {
		t.Fatal("voxels did not come back as a copy")
	}
	placed := mustOctree(t, voxels.Transform(geom.Rotate(geom.V(1, 0, 0), 90).Then(geom.Scale(geom.V(3, 3, 3)))).WithMaterial(red), OctreeOptions{})
	if bounds := placed.VolumeBounds(); placed.Count() != r.Count() || bounds.Min != bounds.Max || placed.Materials()[0] != red {
		t.Fatalf("%d voxels of %d, with a volume in %v", placed.Count(), r.Count(), bounds)
	}
	if coarse := mustOctree(t, voxels, OctreeOptions{Depth: 3}); !coarse.VolumeBounds().Contains(r.Volume()) {
		t.Fatalf("%v misses %g", coarse.VolumeBounds(), r.Volume())
	}
	half := mustOctree(t, Intersection(voxels, Halfspace(geom.V(1, 0, 0), 0)), OctreeOptions{Grid: r.Grid()})
	eachVoxelCenter(half, func(p geom.Vec3) {
		if half.Contains(p) != (p.X < 0 && r.Contains(p)) {
			t.Fatalf("as an operand, the voxels differ at %v", p)
		}
	})
}

func TestToOctreeOfOpenMeshes(t *testing.T) {
	cube, err := brep.FromOctree(t.Context(), mustOctree(t, Box(geom.Vec3{}, geom.V(1, 1, 1)), OctreeOptions{Depth: 1}))
	if err != nil {
		t.Fatal(err)
	}
	flag := Mesh(&geom.Mesh{Vertices: []geom.Vec3{geom.V(1.5, 0.3, 0), geom.V(2, 0.3, 0), geom.V(2, 0.3, 1)}, Triangles: [][3]uint32{{0, 1, 2}}})
	r := mustOctree(t, Union(Mesh(cube.Mesh()), flag), OctreeOptions{Depth: 4, Sheets: true})
	if !r.Contains(geom.V(0.5, 0.5, 0.5)) || !r.Contains(geom.V(1.9, 0.3, 0.2)) || r.Contains(geom.V(1.9, 0.6, 0.2)) {
		t.Fatalf("got %d voxels in %v", r.Count(), r.Bounds())
	}
}
