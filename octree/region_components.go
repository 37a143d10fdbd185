package octree

import (
	"cmp"
	"slices"
)

// Components returns the connected parts of the solid, the largest first, each on r's grid. Voxels
// are connected through their faces, whatever their materials; an edge or a corner is not enough.
func (r *Region) Components() []*Region {
	type component struct {
		region *Region
		voxels uint64
	}
	sets := r.connect(func(leaf regionNode) bool { return leaf != emptyLeaf })
	var parts []component
	numbers := map[int32]int{}
	r.eachLeaf(rootSlot, r.grid.Root(), func(slot uint32, c Cell) bool {
		if r.nodes[slot] == emptyLeaf {
			return true
		}
		set := sets.Find(int32(slot))
		number, ok := numbers[set]
		if !ok {
			number, numbers[set] = len(parts), len(parts)
			parts = append(parts, component{region: emptyRegion(r.grid)})
		}
		part := &parts[number]
		part.region.setCell(c, part.region.palette.leaf(r.palette.content(r.nodes[slot])))
		part.voxels += c.Voxels()
		return true
	})
	slices.SortStableFunc(parts, func(a, b component) int { return cmp.Compare(b.voxels, a.voxels) })
	regions := make([]*Region, len(parts))
	for i, part := range parts {
		regions[i] = part.region
	}
	return regions
}
