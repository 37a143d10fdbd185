package shapes

import (
	"math/rand/v2"

	"github.com/hewn3d/hewn/geom"
)

// Random returns a seeded source.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x68657726e)) }

// Point returns a point of the cube that reaches as far as reach from the origin.
func Point(r *rand.Rand, reach float64) geom.Vec3 {
	return geom.V(2*r.Float64()-1, 2*r.Float64()-1, 2*r.Float64()-1).Scale(reach)
}

// Direction returns a unit vector.
func Direction(r *rand.Rand) geom.Vec3 {
	return geom.V(r.NormFloat64(), r.NormFloat64(), r.NormFloat64()).Unit()
}

// Rotation returns a turn about some axis.
func Rotation(r *rand.Rand) geom.Transform { return geom.Rotate(Direction(r), 360*r.Float64()) }
