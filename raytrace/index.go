package raytrace

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

const (
	// mostDirect is the number of objects up to which no index is made. A batch tests a ray against an
	// object's bounds in a few cycles, and then sends those that are left through it in waves.
	mostDirect = 32
	// fewObjects is the number of objects in a cell of the index that is not worth dividing.
	fewObjects = 4
)

// index is an octree of objects.
type index struct {
	tree   *raytree.Tree
	bounds geom.Box
	items  []int32
}

// arrange decides how each object is found. Among many, the unbounded and the largest stay direct.
func (t *Tracer) arrange(ctx context.Context) (err error) {
	var bounded []int32
	for i := range int32(len(t.objects)) {
		if bounds := t.objects[i].bounds; bounds.IsFinite() {
			bounded = append(bounded, i)
		} else if !bounds.IsEmpty() {
			t.direct = append(t.direct, i)
		}
	}
	if len(bounded) <= mostDirect {
		t.direct = append(t.direct, bounded...)
		return nil
	}
	size := func(i int32) float64 { return t.objects[i].bounds.Size().Len() }
	slices.SortStableFunc(bounded, func(i, j int32) int { return cmp.Compare(size(j), size(i)) })
	for ordinary := size(bounded[mostDirect/2]); size(bounded[0]) > 2*ordinary; bounded = bounded[1:] {
		t.direct = append(t.direct, bounded[0])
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
	enter, exit := kernel.Inside(&t.index.bounds, ray.Origin, ray.Dir)
	if !(enter <= exit && enter < *limit) {
		return
	}
	var tried [32]int32 // recent indices plus one
	var walk raytree.Walk
	walk.Start(t.index.tree, ray.Origin, ray.Dir, enter)
	for walk.Next(min(*limit, exit), raytree.Filled) {
		from, to := t.index.tree.Items(walk.Leaf)
		for _, i := range t.index.items[from:to] {
			if tried[i%32] == i+1 {
				continue
			}
			tried[i%32] = i + 1
			if enter, exit := kernel.Inside(&t.objects[i].bounds, ray.Origin, ray.Dir); enter <= exit && enter < *limit && !try(i) {
				return
			}
		}
	}
}
