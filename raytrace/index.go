package raytrace

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/raytree"
)

// fewObjects is the number of objects that are quicker to try in turn than to look up.
const fewObjects = 4

// index finds the objects along a ray: those that are always tried, and an octree of the others.
type index struct {
	always []int32
	tree   *raytree.Tree
	bounds geom.Box
	items  []int32
}

// arrange decides how each object is found.
func (t *Tracer) arrange(ctx context.Context) (err error) {
	var meshes, bounded []int32
	for i := range int32(len(t.objects)) {
		switch o := &t.objects[i]; {
		case o.bounds.IsEmpty():
		case o.mesh != nil:
			meshes = append(meshes, i)
		case o.bounds.IsFinite():
			bounded = append(bounded, i)
		default:
			t.index.always = append(t.index.always, i)
		}
	}
	slices.SortStableFunc(meshes, func(i, j int32) int {
		return cmp.Compare(len(t.objects[j].mesh.Mesh.Triangles), len(t.objects[i].mesh.Mesh.Triangles))
	})
	waved := len(meshes)
	if waved > maxWaved {
		// Only those that stand out are worth it, as a terrain does among its trees.
		ordinary := len(t.objects[meshes[maxWaved]].mesh.Mesh.Triangles)
		waved = slices.IndexFunc(meshes, func(i int32) bool { return len(t.objects[i].mesh.Mesh.Triangles) <= 4*ordinary })
	}
	t.waved, bounded = meshes[:waved], append(bounded, meshes[waved:]...)
	if len(bounded) <= fewObjects {
		t.index.always = append(t.index.always, bounded...)
		return nil
	}
	t.index.bounds = geom.BoxOf()
	for _, i := range bounded {
		t.index.bounds = t.index.bounds.Union(t.objects[i].bounds)
	}
	grid := raytree.GridAround(t.index.bounds)
	t.index.tree, t.index.items, err = raytree.Build(ctx, grid, bounded, 16*len(bounded), func() raytree.Divider[int32, int32] {
		return objectDivider{t.objects, grid}
	})
	return err
}

// objectDivider shares objects out among octants by their bounds.
type objectDivider struct {
	objects []object
	grid    raytree.Grid
}

// Divide implements raytree.Divider.
func (d objectDivider) Divide(content []int32, at raytree.Cube, parts *[8][]int32) bool {
	if len(content) <= fewObjects {
		return false
	}
	total := 0
	for octant := range parts {
		cell := d.grid.Box(at.Octant(octant)).Grow(1 / d.grid.Scale)
		for _, i := range content {
			if d.objects[i].bounds.Overlaps(cell) {
				parts[octant] = append(parts[octant], i)
			}
		}
		total += len(parts[octant])
	}
	return total < 4*len(content)
}

// Fill implements raytree.Divider.
func (objectDivider) Fill(items, content []int32) []int32 { return append(items, content...) }

// along calls try for the objects in the octree that a ray may meet before *limit, nearer ones
// first, until it returns false. An object may be tried more than once.
func (t *Tracer) along(ray *geom.Ray, limit *float64, try func(object int32) bool) {
	inside := t.index.bounds.Clip(*ray).Intersect(geom.Interval{Max: *limit})
	if inside.IsEmpty() {
		return
	}
	var tried [32]int32 // recent indices plus one
	var walk raytree.Walk
	for walk.Start(t.index.tree, *ray, inside.Min); walk.Next(min(*limit, inside.Max), raytree.Filled); {
		from, to := t.index.tree.Items(walk.Leaf)
		for _, i := range t.index.items[from:to] {
			if tried[i%32] == i+1 {
				continue
			}
			tried[i%32] = i + 1
			if span := t.objects[i].bounds.Clip(*ray); span.Min <= span.Max && span.Max > 0 && span.Min < *limit && !try(i) {
				return
			}
		}
	}
}
