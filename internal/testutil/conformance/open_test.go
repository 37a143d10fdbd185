package conformance

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/scene"
)

func second[T any](_ T, err error) error { return err }

func TestEveryPackageRefusesAnOpenMeshWithOneErrorIfStrict(t *testing.T) {
	ctx := brep.WithRepair(t.Context(), brep.RepairOptions{Strict: true}, nil)
	mesh := shapes.Cuboid(geom.Box{}.Grow(1))
	mesh.Triangles = mesh.Triangles[2:]
	open, block := csg.Mesh(mesh).WithLabel("tub"), csg.Box(geom.V(0, 0, 0), geom.V(2, 2, 2))
	cut := csg.Difference(block, open)
	model := &scene.Scene{Objects: []scene.Object{{Name: "cut", Solid: cut}, {Name: "block", Solid: block}}}
	alone := &scene.Scene{Objects: []scene.Object{{Solid: csg.Mesh(mesh)}}}
	name := filepath.Join(t.TempDir(), "model.stl")
	_, _, brepErr := brep.FromMesh(ctx, mesh, brep.RepairOptions{})
	_, bspErr := bsp.FromMesh(ctx, mesh, bsp.Options{})
	for call, err := range map[string]error{
		"brep.FromMesh":          brepErr,
		"bsp.FromMesh":           bspErr,
		"octree.NewPM":           second(octree.NewPM(ctx, mesh, octree.PMOptions{})),
		"csg.ToBrep":             second(csg.ToBrep(ctx, open, csg.Options{})),
		"csg.ToBSP":              second(csg.ToBSP(ctx, open, csg.Options{})),
		"csg.ToPM":               second(csg.ToPM(ctx, open, csg.Options{}, octree.PMOptions{})),
		"csg.ToOctree":           second(csg.ToOctree(ctx, cut, csg.OctreeOptions{Depth: 3})),
		"csg.Contains":           second(csg.Contains(ctx, cut, geom.V(0.5, 0.5, 0.5))),
		"csg.IsEmpty":            second(csg.IsEmpty(ctx, cut, 0.01)),
		"csg.Prune":              second(csg.Prune(ctx, cut, cut.Bounds())),
		"csg.VolumeBounds":       second(csg.VolumeBounds(ctx, cut, csg.BintreeOptions{})),
		"raytrace.New":           second(raytrace.New(ctx, []csg.Solid{cut}, raytrace.Options{})),
		"Scene.Clash":            second(model.Clash(ctx, scene.ClashOptions{})),
		"Live.Add":               second(new(scene.Live).Add(ctx, scene.Body{Solid: cut}, geom.Identity())),
		"hewn.Save":              hewn.Save(ctx, name, model, hewn.SaveOptions{}),
		"hewn.Save, simplifying": hewn.Save(ctx, name, alone, hewn.SaveOptions{Simplify: 0.1}),
	} {
		if !errors.Is(err, geom.ErrOpenMesh) {
			t.Errorf("%s gives %v", call, err)
		}
	}
	if _, ok := errors.AsType[*brep.OpenError](brepErr); !ok || !errors.Is(bspErr, bsp.ErrOpen) {
		t.Errorf("the packages' own errors do not match %v and %v", brepErr, bspErr)
	}
}

func TestASheetIsMetButHasNoInside(t *testing.T) {
	ctx, reports := t.Context(), 0
	ctx = brep.WithRepair(ctx, brep.RepairOptions{}, func(label string, repairs brep.Repairs) {
		if label == "flag" && repairs.Sheets == 1 {
			reports++
		}
	})
	flag := csg.Mesh(shapes.Sheet(geom.V(5, 0, 0), geom.V(1, 0, 0), geom.V(0, 1, 0), 1)).WithLabel("flag")
	both, ray := csg.Union(flag, csg.Box(geom.V(0, 0, 0), geom.V(2, 2, 2))), geom.Ray{Origin: geom.V(5.3, 0.6, 1), Dir: geom.V(0, 0, -1)}
	for _, f := range forms {
		a, err := f.build(ctx, both, 0)
		if err != nil {
			t.Fatalf("%s: %v", f.name, err)
		}
		if a.contains(geom.V(5.3, 0.6, 0.3)) || !a.contains(geom.V(1, 1, 1)) || a.volume != nil && !a.volume().Contains(8) && math.Abs(a.volume().Min-8) > 1e-9 {
			t.Errorf("%s is not the box", f.name)
		}
		if f.name == "CSG" && math.Abs(a.cast(ray)-1) > 1e-5 {
			t.Errorf("a ray meets the sheet at %g", a.cast(ray))
		}
	}
	live := &scene.Live{}
	if _, err := live.Add(ctx, scene.Body{Solid: both}, geom.Identity()); err != nil || live.SignedDistance(ray.Origin, scene.AllLayers) != 1 {
		t.Errorf("a live body lacks the sheet, or %v", err)
	}
	if _, err := csg.ToBrep(ctx, flag, csg.Options{}); !errors.Is(err, geom.ErrOpenMesh) || reports != 1 {
		t.Errorf("the sheet alone gives %v, after %d reports", err, reports)
	}
}

func TestOpenObjectsOfOneFileAreMendedTogether(t *testing.T) {
	cube, model := shapes.Cuboid(geom.Box{}.Grow(1)), &scene.Scene{}
	for face := range slices.Chunk(cube.Triangles, 2) {
		model.Objects = append(model.Objects, scene.Object{Solid: csg.Mesh(&geom.Mesh{Vertices: cube.Vertices, Triangles: face}).WithLabel("die.glb")})
	}
	solid, err := csg.ToBrep(t.Context(), model.Union(0), csg.Options{})
	if err != nil || math.Abs(solid.Volume()-8) > 1e-9 {
		t.Errorf("got %v and %v", solid, err)
	}
}
