package conformance

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/scene"
)

// answers is a solid in one representation.
type answers struct {
	contains func(p geom.Vec3) bool
	// cast returns where a ray from outside first meets the solid, or +Inf.
	cast func(ray geom.Ray) float64
	// A form leaves cast or volume nil if it has no such query.
	// volume returns a range that holds the solid's, but for the facets that stand in for curves.
	volume func() geom.Interval
	// blur is how far the form's surface may lie from a flat face of the solid.
	blur float64
}

// A form is a way to represent solids.
type form struct {
	name  string
	build func(ctx context.Context, s csg.Solid, tolerance float64) (answers, error)
	// faceted forms replace curved surfaces by facets, within the tolerance.
	faceted bool
}

var forms = []form{
	{"CSG", viaCSG, false},
	{"B-rep", viaBrep, true},
	{"region octree", viaRegion, false},
	{"region octree of the B-rep", viaRegionOfMesh, true},
	{"PM octree", viaPM, true},
	{"bintree", viaBintree, false},
	{"BSP", viaBSP, true},
	{"slices", viaSlices, true},
	{"live body", viaLive, true},
}

const (
	regionDepth  = 6
	bintreeDepth = 5
)

func exactly(volume float64) func() geom.Interval {
	return func() geom.Interval { return geom.Interval{Min: volume, Max: volume} }
}

func distance(t float64, hit bool) float64 {
	if !hit {
		return math.Inf(1)
	}
	return t
}

// viaCSG evaluates the expression as it stands. Its volume is integrated along a grid of rays, and
// is the one answer here that is an estimate.
func viaCSG(ctx context.Context, s csg.Solid, _ float64) (answers, error) {
	// A mesh on its own is traced as a surface, and as an operand as a solid.
	if core, _, _ := graph.Unwrap(graph.Of(s)); core.Kind == graph.Mesh {
		room := s.Bounds().Grow(s.Bounds().Size().Len())
		s = csg.Intersection(s, csg.Box(room.Min, room.Max))
	}
	tracer, err := raytrace.New(ctx, []csg.Solid{s}, raytrace.Options{})
	return answers{
		contains: func(p geom.Vec3) bool {
			inside, err := csg.Contains(ctx, s, p)
			return err == nil && inside
		},
		cast: func(ray geom.Ray) float64 {
			hit, found := tracer.Cast(ray)
			return distance(hit.T, found)
		},
		volume: func() geom.Interval {
			const side, margin = 128, 0.01
			if s.Bounds().IsEmpty() {
				return geom.Interval{}
			}
			dir, reach, sum := geom.V(0.43, 0.59, 0.71).Unit(), s.Bounds().Size().Len(), 0.0
			across, along := dir.Basis()
			var hits []raytrace.Hit
			for i := range side * side {
				offset := across.Scale((float64(i%side)+0.5)/side - 0.5).Add(along.Scale((float64(i/side)+0.5)/side - 0.5)).Sub(dir)
				hits = tracer.Crossings(geom.Ray{Origin: s.Bounds().Center().Add(offset.Scale(reach)), Dir: dir}, hits[:0])
				for _, hit := range hits {
					sum += math.Copysign(hit.T, hit.Normal.Dot(dir)) * reach * reach / (side * side)
				}
			}
			return geom.Interval{Min: sum * (1 - margin), Max: sum * (1 + margin)}
		},
	}, err
}

// viaBrep asks the triangles one by one, so that it shares no code with the trees.
func viaBrep(ctx context.Context, s csg.Solid, tolerance float64) (answers, error) {
	solid, err := csg.ToBrep(ctx, s, csg.Options{Tolerance: tolerance})
	if err != nil {
		return answers{}, err
	}
	return ofBoundary(solid), solid.Validate()
}

func ofBoundary(solid *brep.Solid) answers {
	mesh := solid.Mesh()
	trace := func(ray geom.Ray) (first float64, winding int) {
		first = math.Inf(1)
		for i := range mesh.Triangles {
			a, b, c := mesh.Triangle(i)
			a, b, c = a.Sub(ray.Origin), b.Sub(ray.Origin), c.Sub(ray.Origin)
			u, v, w := b.Cross(c).Dot(ray.Dir), c.Cross(a).Dot(ray.Dir), a.Cross(b).Dot(ray.Dir)
			if u*v > 0 && u*w > 0 {
				normal := b.Sub(a).Cross(c.Sub(a))
				if t := normal.Dot(a) / normal.Dot(ray.Dir); t > 0 {
					first = min(first, t)
					winding += int(math.Copysign(1, u))
				}
			}
		}
		return first, winding
	}
	return answers{
		contains: func(p geom.Vec3) bool {
			_, winding := trace(geom.Ray{Origin: p, Dir: geom.V(0.37, 0.53, 0.76)})
			return winding > 0
		},
		cast:   func(ray geom.Ray) float64 { first, _ := trace(ray); return first },
		volume: exactly(solid.Volume()),
	}
}

func viaRegion(ctx context.Context, s csg.Solid, _ float64) (answers, error) {
	return ofRegion(csg.ToOctree(ctx, s, csg.OctreeOptions{Depth: regionDepth}))
}

func ofRegion(r *octree.Region, err error) (answers, error) {
	if err != nil {
		return answers{}, err
	}
	blur := r.Grid().Voxel * math.Sqrt(3) / 2
	if r.IsEmpty() {
		blur = 0
	}
	return answers{
		contains: r.Contains,
		cast:     func(ray geom.Ray) float64 { hit, found := r.Cast(ray); return distance(hit.T, found) },
		volume:   r.VolumeBounds,
		blur:     blur,
	}, r.Validate()
}

func viaRegionOfMesh(ctx context.Context, s csg.Solid, tolerance float64) (answers, error) {
	solid, err := csg.ToBrep(ctx, s, csg.Options{Tolerance: tolerance})
	if err != nil {
		return answers{}, err
	}
	return viaRegion(ctx, csg.Mesh(solid.Mesh()), 0)
}

func viaPM(ctx context.Context, s csg.Solid, tolerance float64) (answers, error) {
	return ofPM(csg.ToPM(ctx, s, csg.Options{Tolerance: tolerance}, octree.PMOptions{Depth: 5}))
}

func ofPM(tree *octree.PM, err error) (answers, error) {
	if err != nil {
		return answers{}, err
	}
	return answers{
		contains: tree.Contains,
		cast:     func(ray geom.Ray) float64 { t, _, found := tree.Cast(ray); return distance(t, found) },
		volume:   exactly(tree.Volume()),
	}, tree.Validate()
}

// viaBintree takes the solid to be the leaves that are not empty, so it may err outward by a voxel.
func viaBintree(ctx context.Context, s csg.Solid, _ float64) (answers, error) {
	var boxes []geom.Box
	var blur float64
	options := csg.BintreeOptions{Depth: bintreeDepth}
	_, err := csg.WalkBintree(ctx, s, options, func(leaf csg.BintreeLeaf) bool {
		if leaf.Active > 0 {
			blur = max(blur, leaf.Box.Size().Len())
		}
		if leaf.Full || leaf.Active > 0 {
			boxes = append(boxes, leaf.Box)
		}
		return true
	})
	if err != nil {
		return answers{}, err
	}
	bracket, err := csg.VolumeBounds(ctx, s, options)
	return answers{
		contains: func(p geom.Vec3) bool {
			for _, box := range boxes {
				if box.Contains(p) {
					return true
				}
			}
			return false
		},
		cast: func(ray geom.Ray) float64 {
			first := math.Inf(1)
			for _, box := range boxes {
				if span := box.Clip(ray); !span.IsEmpty() && span.Min > 0 {
					first = min(first, span.Min)
				}
			}
			return first
		},
		volume: func() geom.Interval { return geom.Interval{Min: bracket.Min, Max: bracket.Max} },
		blur:   blur,
	}, err
}

func viaBSP(ctx context.Context, s csg.Solid, tolerance float64) (answers, error) {
	return ofBSP(csg.ToBSP(ctx, s, csg.Options{Tolerance: tolerance}))
}

func ofBSP(tree *bsp.Solid, err error) (answers, error) {
	if err != nil {
		return answers{}, err
	}
	return answers{
		contains: tree.Contains,
		cast:     func(ray geom.Ray) float64 { trace := tree.TraceRay(ray); return distance(trace.Fraction, trace.Hit) },
		volume:   exactly(tree.Volume()),
	}, nil
}

// viaSlices asks the section through each point.
func viaSlices(ctx context.Context, s csg.Solid, tolerance float64) (answers, error) {
	solid, err := csg.ToBrep(ctx, s, csg.Options{Tolerance: tolerance})
	return answers{contains: func(p geom.Vec3) bool {
		section, err := solid.Slice(ctx, p.Z)
		return err == nil && section.Contains(p.XY())
	}}, err
}

func viaLive(ctx context.Context, s csg.Solid, tolerance float64) (answers, error) {
	live := &scene.Live{}
	_, err := live.Add(ctx, scene.Body{Solid: s, Tolerance: tolerance}, geom.Identity())
	return answers{contains: func(p geom.Vec3) bool { return live.SignedDistance(p, scene.AllLayers) < 0 }}, err
}

// meshForms are the forms that can start from a mesh, without an expression.
func meshForms(m *geom.Mesh) []form {
	return []form{
		{"brep.FromMesh", func(ctx context.Context, _ csg.Solid, _ float64) (answers, error) {
			solid, _, err := brep.FromMesh(ctx, m, brep.RepairOptions{})
			if err != nil {
				return answers{}, err
			}
			return answers{contains: solid.Contains, volume: exactly(solid.Volume())}, solid.Validate()
		}, false},
		{"bsp.FromMesh", func(ctx context.Context, _ csg.Solid, _ float64) (answers, error) {
			return ofBSP(bsp.FromMesh(ctx, m, bsp.Options{}))
		}, false},
		{"octree.NewPM", func(ctx context.Context, _ csg.Solid, _ float64) (answers, error) {
			return ofPM(octree.NewPM(ctx, m, octree.PMOptions{Depth: 5}))
		}, false},
		{"octree.FromMesh", func(ctx context.Context, _ csg.Solid, _ float64) (answers, error) {
			return ofRegion(octree.FromMesh(ctx, octree.Fit(m.Bounds(), regionDepth), m, octree.BuildOptions{}))
		}, false},
	}
}
