package octree

import (
	"math/bits"

	"github.com/hewn3d/hewn/geom"
)

// Count returns the number of solid voxels.
func (r *Region) Count() uint64 {
	root, voxels := r.nodes[rootSlot], r.grid.Root().Voxels()
	if root.isLeaf() {
		return root.filled() * voxels
	}
	return r.countIn(r.group(root), voxels>>3)
}

// countIn counts the solid voxels of a group whose cells have the given number each.
func (r *Region) countIn(group *[8]regionNode, voxels uint64) uint64 {
	branches := branchOctants(group)
	count := uint64(bits.OnesCount8(filledOctants(group)&^branches)) * voxels
	for ; branches != 0; branches &= branches - 1 {
		count += r.countIn(r.group(group[bits.TrailingZeros8(branches)&7]), voxels>>3)
	}
	return count
}

// Volume returns the volume of the solid voxels.
func (r *Region) Volume() float64 { return float64(r.Count()) * r.grid.voxelVolume() }

// Area returns the area of the faces between solid and empty voxels. Being that of a staircase, it
// does not approach the area of a sloping surface: for a ball it is half as much again.
func (r *Region) Area() float64 {
	var faces uint64
	for s := range r.Squares() {
		faces += uint64(s.Cell.Size) * uint64(s.Cell.Size)
	}
	return float64(faces) * r.grid.Voxel * r.grid.Voxel
}

// Mass holds the mass properties of a solid of density 1.
type Mass struct {
	// Volume is the volume, and so the mass.
	Volume float64
	// Centroid is the centre of mass: the zero vector for an empty solid.
	Centroid geom.Vec3
	// Inertia is the inertia tensor about the centroid.
	Inertia [3][3]float64
}

// Mass returns the mass properties of the solid voxels, exact but for rounding.
func (r *Region) Mass() Mass {
	if r.IsEmpty() {
		return Mass{}
	}
	middle := func(c Cell) geom.Vec3 { return latticePoint(c.first()).Add(geom.V(1, 1, 1).Scale(float64(c.Size) / 2)) }
	var voxels float64
	var moment geom.Vec3
	for block := range r.Blocks() {
		voxels += float64(block.Voxels())
		moment = moment.Add(middle(block.Cell).Scale(float64(block.Voxels())))
	}
	centroid := geom.V(moment.X/voxels, moment.Y/voxels, moment.Z/voxels)

	var inertia [3][3]float64
	unit := r.grid.voxelVolume() * r.grid.Voxel * r.grid.Voxel
	for block := range r.Blocks() {
		offset, weight, side := middle(block.Cell).Sub(centroid), float64(block.Voxels())*unit, float64(block.Size)
		d := offset.Array()
		for i := range 3 {
			for j := range 3 {
				inertia[i][j] -= weight * (d[i] * d[j])
			}
			inertia[i][i] += weight * (offset.Dot(offset) + side*side/6)
		}
	}
	return Mass{voxels * r.grid.voxelVolume(), r.grid.toSpace(centroid), inertia}
}
