package scene

import (
	"context"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/prune"
	"github.com/hewn3d/hewn/internal/spatial/splat"
)

// outlinePoints is about how many points are spent on a scene's outline.
const outlinePoints = 1 << 14

// cutBudget is the share of those from which a solid is searched for what its cuts leave. The lesser ones
// among very many go by their first operands.
const cutBudget = outlinePoints / 128

type extremesKey struct{}

// extremesOf returns the outermost points of a bounded solid, or none if it cannot be evaluated.
func extremesOf(n *graph.Node) []geom.Vec3 {
	ctx := context.Background()
	extremes, _ := graph.Memo(ctx, n, extremesKey{}, func() ([]geom.Vec3, error) {
		model, err := prune.Of(ctx, n, 0)
		if err != nil {
			return nil, err
		}
		return model.Extremes(), nil
	})
	return extremes
}

// outline returns points whose convex hull is close to that of the bounded objects, wherever they move.
func (s *Scene) outline() []geom.Vec3 {
	var points []geom.Vec3
	for _, o := range s.Objects {
		n := graph.Of(o.Solid)
		if !n.Bounds.IsFinite() {
			continue
		}
		steps := 1
		if !o.Motion.IsZero() {
			steps = 17
		}
		for step := range steps {
			points = outline(points, n, o.Motion.At(float64(step)/16), outlinePoints/len(s.Objects)/steps)
		}
	}
	return points
}

// outline appends about budget points around a bounded node under a transform.
func outline(points []geom.Vec3, n *graph.Node, place geom.Transform, budget int) []geom.Vec3 {
	const rim = 16
	switch cloud, isCloud := n.Caster.(*splat.Cloud); {
	case budget < 2*rim:
	case budget >= cutBudget && n.Bounds.IsFinite() && (n.Kind == graph.Difference || n.Kind == graph.Intersection):
		if extremes := extremesOf(n); len(extremes) > 0 {
			for _, p := range extremes {
				points = append(points, place.Point(p))
			}
			return points
		}
		return corners(points, n.Bounds, place)
	case n.Kind == graph.Placed:
		return outline(points, n.Children[0], n.Transform.Then(place), budget-1)
	case n.Kind == graph.Styled, n.Kind == graph.Difference:
		return outline(points, n.Children[0], place, budget-1)
	case n.Kind == graph.Union:
		for _, child := range n.Children {
			if !child.Bounds.IsEmpty() {
				points = outline(points, child, place, budget/len(n.Children))
			}
		}
		return points
	case isCloud:
		for _, box := range cloud.Cover(budget / 8) {
			points = corners(points, box, place)
		}
		return points
	case n.Kind == graph.Mesh, n.Kind == graph.Convex:
		for i := 0; i < len(n.Mesh.Triangles); i += 1 + 3*len(n.Mesh.Triangles)/budget {
			a, b, c := n.Mesh.Triangle(i)
			points = append(points, place.Point(a), place.Point(b), place.Point(c))
		}
		// A sample can miss the tip of a thin part, so add the vertices that touch the bounds.
		for _, v := range n.Mesh.Vertices {
			if low, high := v.Sub(n.Bounds.Min), n.Bounds.Max.Sub(v); min(low.X, low.Y, low.Z, high.X, high.Y, high.Z) == 0 {
				points = append(points, place.Point(v))
			}
		}
		return points
	case n.Kind == graph.Sphere, n.Kind == graph.Cone, n.Kind == graph.Torus:
		ring := func(center geom.Vec3, radius float64) {
			for k := range rim {
				sin, cos := geom.SinCos(360 * float64(k) / rim)
				points = append(points, place.Point(center.Add(geom.V(cos, sin, 0).Scale(radius))))
			}
		}
		if n.Kind == graph.Cone {
			ring(geom.Vec3{}, n.Radius)
			ring(geom.V(0, 0, n.Height), n.Radius2)
			return points
		}
		major, minor := n.Radius, n.Radius2
		if n.Kind == graph.Sphere {
			major, minor = 0, n.Radius
		}
		for latitude := -90.0; latitude <= 90; latitude += 30 {
			sin, cos := geom.SinCos(latitude)
			ring(n.Center.Add(geom.V(0, 0, minor*sin)), major+minor*cos)
		}
		return points
	}
	return corners(points, n.Bounds, place)
}

// corners appends the images of a box's corners.
func corners(points []geom.Vec3, box geom.Box, place geom.Transform) []geom.Vec3 {
	for i := range 8 {
		points = append(points, place.Point(box.Corner(i)))
	}
	return points
}
