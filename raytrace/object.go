package raytrace

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/ray/meshtree"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
	"github.com/hewn3d/hewn/raytrace/internal/csgtree"
)

// object is a placed instance of a mesh, of a CSG solid or of voxels. An empty one is none of them.
type object struct {
	mesh   *meshtree.Tree
	solid  *csgtree.Tree
	voxels graph.Caster

	node             *graph.Node // below the transforms and styles
	style            graph.Style
	moved            bool
	toLocal, toWorld geom.Transform
	stretch          float64  // toWorld lengthens nothing by more than this
	tight, bounds    geom.Box // without and with a margin
}

type treeKey struct{ fine bool }

func (o *object) build(ctx context.Context, n *graph.Node, faceting float64) (err error) {
	o.tight, o.bounds = geom.BoxOf(), geom.BoxOf()
	if core, _, _ := graph.Unwrap(n); core.Caster == nil {
		if n, err = graph.Resolve(ctx, n, faceting); err != nil {
			return err
		}
	}
	o.node, o.toWorld, o.style = graph.Unwrap(n)
	var invertible bool
	o.toLocal, invertible = o.toWorld.Inverse()
	if !invertible || o.node.Kind == graph.Empty {
		return nil
	}
	o.moved, o.stretch = o.toWorld != geom.Identity(), math.Sqrt(3)*graph.Stretch(o.toWorld)
	o.tight = graph.ImageBounds(o.node, o.toWorld)

	switch {
	case o.node.Caster != nil:
		o.voxels = o.node.Caster
	case o.node.Kind == graph.Mesh:
		o.mesh, err = prune.SurfaceTree(ctx, o.node)
	default:
		fine := raytree.WantsFine(ctx)
		o.solid, err = graph.Memo(ctx, o.node, treeKey{fine}, func() (*csgtree.Tree, error) {
			model, err := prune.Of(ctx, o.node, 0)
			if err != nil {
				return nil, err
			}
			return csgtree.New(ctx, model, fine)
		})
		if err == nil {
			o.tight = o.tight.Intersect(o.toWorld.Box(o.solid.Model.Bounds))
		}
	}
	o.bounds = o.tight
	if o.tight.IsFinite() {
		o.bounds = o.tight.Grow(tolerance.Margin.Of(o.tight))
	}
	return err
}

// local returns a ray in the object's own frame.
func (o *object) local(ray *geom.Ray) (origin, dir geom.Vec3) {
	if !o.moved {
		return ray.Origin, ray.Dir
	}
	return primitive.Carry(&o.toLocal, ray)
}

// cast overwrites hit with a crossing before hit.T, if there is one, in the object's own frame.
func (o *object) cast(s *scratch, ray *geom.Ray, hit *Hit, want want) bool {
	origin, dir := o.local(ray)
	switch {
	case o.solid != nil:
		if !s.cursor.Start(o.solid, origin, dir, hit.T) {
			return false
		}
		x, ok := s.cursor.Next()
		if ok {
			hit.T = x.T
			if want == wantAll {
				describeCrossing(&s.cursor, x, hit)
			}
		}
		return ok
	case o.mesh != nil:
		x, ok := o.mesh.Nearest(s.cursor.Kernel, geom.Ray{Origin: origin, Dir: dir}, 0, hit.T, want == wantAny)
		if ok {
			hit.T = x.T
			if want == wantAll {
				o.describeTriangle(origin, dir, x.T, x.Triangle, hit)
			}
		}
		return ok
	case o.voxels != nil:
		return o.castVoxels(geom.Ray{Origin: origin, Dir: dir}, 0, hit)
	}
	return false
}

// want tells how much a query needs to know.
type want uint8

const (
	wantAny      want = iota // whether there is a crossing
	wantDistance             // the nearest one's T
	wantAll                  // the nearest one's whole Hit
)

func describeCrossing(cursor *csgtree.Cursor, x csgtree.Crossing, hit *Hit) {
	hit.T, hit.Point, hit.Normal, hit.Error = cursor.Place(x)
	hit.Part, hit.Face = int(x.Primitive), int(x.Face)
}

// describeTriangle fills in a hit whose t may have come from float32.
func (o *object) describeTriangle(origin, dir geom.Vec3, t float64, triangle int32, hit *Hit) {
	a, b, c := o.mesh.Source.Triangle(int(triangle))
	normal := b.Sub(a).Cross(c.Sub(a))
	if normal == (geom.Vec3{}) {
		normal = dir.Neg()
	}
	hit.Error = o.mesh.Error()
	exact := normal.Dot(a.Sub(origin)) / normal.Dot(dir)
	if miss := dir.Scale(exact - t); exact > 0 && miss.Dot(miss) < 256*hit.Error*hit.Error {
		t = exact
	}
	hit.T, hit.Normal, hit.Part, hit.Face = t, normal.Scale(1/normal.Len()), 0, int(triangle)
	hit.Point = origin.Add(dir.Scale(t))
	hit.Point = hit.Point.Sub(hit.Normal.Scale(hit.Normal.Dot(hit.Point.Sub(a))))
}

func (o *object) castVoxels(ray geom.Ray, after float64, hit *Hit) bool {
	t, normal, m, ok := o.voxels.Cast(ray, after, hit.T)
	if ok {
		size := o.node.Bounds.Min.MaxAbs() + o.node.Bounds.Max.MaxAbs()
		*hit = Hit{T: t, Point: ray.At(t), Normal: normal, Material: m, Error: tolerance.Clearance.Times(size) + tolerance.Transform.At(ray.Origin)}
	}
	return ok
}

// finish gives a hit its material, and takes it from the object's frame to the world's.
func (o *object) finish(hit *Hit) {
	switch {
	case o.solid != nil:
		hit.Material = o.solid.Model.FaceMaterial(int32(hit.Part), int32(hit.Face), hit.Point)
	case o.mesh != nil:
		hit.Material = o.mesh.Source.Material(hit.Face)
	}
	if hit.Material == nil {
		hit.Material = o.style.Material
	}
	if o.moved {
		hit.Point, hit.Normal = o.toWorld.Point(hit.Point), primitive.WorldNormal(&o.toLocal, hit.Normal)
		hit.Error = hit.Error*o.stretch + tolerance.Transform.At(hit.Point)
	}
}
