package csg_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
)

func ExampleSolid_Walk() {
	hole := csg.Sphere(geom.Vec3{}, 1).WithLabel("hole")
	part := csg.Difference(csg.Box(geom.V(0, 0, 0), geom.V(8, 4, 2)), hole, hole.Transform(geom.Translate(geom.V(8, 0, 0))))
	part.Walk(func(n csg.Node, toWorld geom.Transform) bool {
		if n.Kind == csg.KindSphere {
			fmt.Println(n.Label, "of radius", n.Radius, "at x =", toWorld.Point(n.Center).X)
		}
		return true
	})
	// Output:
	// hole of radius 1 at x = 0
	// hole of radius 1 at x = 8
}

// holds evaluates a solid from its nodes alone.
func holds(s csg.Solid, p geom.Vec3) bool {
	n := s.Node()
	back, _ := n.Transform.Inverse()
	p = back.Point(p)
	count := 0
	for _, operand := range n.Operands {
		if holds(operand, p) {
			count++
		}
	}
	aside := math.Hypot(p.X, p.Y)
	switch n.Kind {
	case csg.KindBox:
		return n.Box.Contains(p)
	case csg.KindSphere:
		return p.Sub(n.Center).Len() < n.Radius
	case csg.KindCone:
		return p.Z > 0 && p.Z < n.Height && aside < n.Radius+(n.Radius2-n.Radius)*p.Z/n.Height
	case csg.KindTorus:
		return math.Hypot(aside-n.Radius, p.Z) < n.Radius2
	case csg.KindHalfspace:
		return n.Plane.Distance(p) < 0
	case csg.KindMesh: // the samples' are convex
		for i := range n.Mesh.Triangles {
			if geom.PlaneThrough(n.Mesh.Triangle(i)).Distance(p) > 0 {
				return false
			}
		}
		return true
	case csg.KindIntersection:
		return count == len(n.Operands)
	case csg.KindDifference:
		return count == 1 && holds(n.Operands[0], p)
	}
	return count > 0
}

func TestNodesDescribeTheSolid(t *testing.T) {
	r := shapes.Random(1)
	for range 60 {
		s := csgtest.Expression(r, 3, true)
		for range 200 {
			if p := shapes.Point(r, 1.2); holds(s.Solid, p) != s.Inside(p) {
				t.Fatalf("the nodes put %v on the wrong side", p)
			}
		}
	}
}

func TestRepaintReachesEveryKindOfPart(t *testing.T) {
	ctx := context.Background()
	old := material.New(material.RGB(1, 0, 0))
	ball := csg.Sphere(geom.Vec3{}, 1).WithMaterial(old)
	mesh := shapes.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1))
	for range mesh.Triangles {
		mesh.Materials = append(mesh.Materials, old)
	}
	region, err := csg.ToOctree(ctx, ball, csg.OctreeOptions{Depth: 4})
	if err != nil {
		t.Fatal(err)
	}
	cloud := &geom.PointCloud{Points: shapes.Blob(8, 0).Vertices}
	cloud.Colors = make([][3]uint8, len(cloud.Points))
	points, err := csg.Points(ctx, cloud)
	if err != nil {
		t.Fatal(err)
	}
	top := geom.Translate(geom.V(0, 0, 1))
	for name, s := range map[string]csg.Solid{
		"ball": ball, "mesh": csg.Mesh(mesh), "convex": csg.Convex(mesh), "voxels": csg.Voxels(region), "points": points,
		"cut": csg.Difference(csg.Mesh(mesh), ball.Transform(top)), "hull": csg.Hull(ball, ball.Transform(top)),
	} {
		for _, m := range []*material.Material{material.New(material.RGB(0, 0, 1)), nil} {
			tracer, err := raytrace.New(ctx, []csg.Solid{s.WithLabel(name).Repaint(m)}, raytrace.Options{})
			if err != nil {
				t.Fatal(name, err)
			}
			hit, found := tracer.Cast(geom.Ray{Origin: geom.V(0.01, 0.02, 9), Dir: geom.V(0, 0, -1)})
			if !found || hit.Material != m || tracer.Label(hit) != name {
				t.Errorf("%s: found %v with material %v, want %v", name, found, hit.Material, m)
			}
		}
	}
	if mesh.Materials[0] != old || region.Voxel(8, 8, 8) != (octree.Content{Solid: true, Material: old}) {
		t.Error("the originals were changed")
	}
}

func TestUnsetTransformIsAFault(t *testing.T) {
	ball := csg.Sphere(geom.Vec3{}, 1)
	move := geom.Translate(geom.V(1, 2, 3))
	rotate := geom.Rotate(geom.V(1, -2, 3), 130)
	var unset geom.Transform
	for _, place := range []geom.Transform{unset, unset.Then(move), rotate.Then(unset), unset.Then(rotate)} {
		if err := ball.Transform(place).Err(); err == nil || !strings.Contains(err.Error(), "Identity") {
			t.Errorf("%v gave the error %v", place, err)
		}
	}
	shrunk := geom.Scale(geom.Vec3{})
	for _, place := range []geom.Transform{shrunk, move.Then(shrunk).Then(rotate), geom.TransformFrom([16]float64{15: 1}), geom.Scale(geom.V(0, 1, 1))} {
		if s := ball.Transform(place); s.Err() != nil || !s.Bounds().IsEmpty() {
			t.Errorf("%v gave %v and the error %v, want the empty solid", place, s.Bounds(), s.Err())
		}
	}
}
