package brep

import (
	"context"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// Mass holds the mass properties of a solid of density 1.
type Mass struct {
	Volume   float64
	Centroid geom.Vec3
	// Inertia is the tensor about the centroid, along the axes. Multiply it by the density.
	Inertia [3][3]float64
}

// Mass returns the volume, centroid and inertia of s. They are zero for the empty solid.
//
// Where shells overlap, the space counts once. So for a solid from a mesh the first call does the work of
// [Solid.United], which can be called beforehand to give it a context.
func (s *Solid) Mass() Mass {
	united, err := s.United(context.Background())
	if err != nil {
		united = s // it is beyond the range of the booleans
	}
	return united.StoredMass()
}

// StoredMass is [Solid.Mass] summed over the shells as they are, so that an overlap counts twice.
func (s *Solid) StoredMass() Mass {
	// Each shell is cut into tetrahedra at a point of its own, so that distance costs no digits.
	shells := halfedge.Shells(s.stored())
	type sums struct {
		apex, first geom.Vec3
		volume      float64
		second      [3][3]float64
	}
	all := make([]sums, shells.Len())
	var mass Mass
	for i := range all {
		sum := &all[i]
		sum.apex, _, _ = s.stored().Triangle(int(shells.At(i)[0]))
		for _, t := range shells.At(i) {
			a, b, c := s.stored().Triangle(int(t))
			a, b, c = a.Sub(sum.apex), b.Sub(sum.apex), c.Sub(sum.apex)
			volume, total := a.Dot(b.Cross(c)), a.Add(b).Add(c)
			sum.volume += volume
			sum.first = sum.first.Add(total.Scale(volume))
			for _, p := range [4]geom.Vec3{a, b, c, total} {
				addOuter(&sum.second, p, p, volume/120)
			}
		}
		sum.volume, sum.first = sum.volume/6, sum.first.Scale(1.0/24)
		mass.Volume += sum.volume
		mass.Centroid = mass.Centroid.Add(sum.first).Add(sum.apex.Sub(all[0].apex).Scale(sum.volume))
	}
	if mass.Volume == 0 {
		return Mass{}
	}
	offset := mass.Centroid.Scale(1 / mass.Volume)
	mass.Centroid = all[0].apex.Add(offset)
	var second [3][3]float64
	for _, sum := range all {
		shift := sum.apex.Sub(all[0].apex).Sub(offset)
		addOuter(&sum.second, shift, sum.first, 1)
		addOuter(&sum.second, sum.first, shift, 1)
		addOuter(&sum.second, shift, shift, sum.volume)
		for i := range 9 {
			second[i/3][i%3] += sum.second[i/3][i%3]
		}
	}
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		mass.Inertia[i][i] = second[j][j] + second[k][k]
		mass.Inertia[i][j] = 0 - second[i][j]
		mass.Inertia[j][i] = mass.Inertia[i][j]
	}
	return mass
}

// addOuter adds weight times the outer product of p and q to sum.
func addOuter(sum *[3][3]float64, p, q geom.Vec3, weight float64) {
	for i, x := range p.Scale(weight).Array() {
		sum[i][0] += x * q.X
		sum[i][1] += x * q.Y
		sum[i][2] += x * q.Z
	}
}
