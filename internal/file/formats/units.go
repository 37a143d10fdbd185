package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/scene"
)

// isSize reports whether x can be a unit or a scale, for which zero stands for none.
func isSize(x float64) bool { return x >= 0 && !math.IsInf(x, 0) }

// chooseScale finds the unit of the numbers to write for a model in some unit, and the factor that gives them.
func (s *saving) chooseScale(from scene.Unit) error {
	to, fixed := s.options.Unit, s.format.unit
	switch {
	case !isSize(float64(from)) || !isSize(float64(to)) || !isSize(s.options.Scale):
		return errors.New("units and the scale must be positive numbers")
	case from == 0 && to != 0:
		return fmt.Errorf("the model states no unit, so it cannot be put in %v; give it one with --unit", to)
	case fixed != 0 && to != 0 && to != fixed:
		s.warn(fmt.Errorf("%s is written in %v, not %v, and keeps the true size; --scale changes that", s.format.Name, fixed, to))
	}
	s.scale = cmp.Or(s.options.Scale, 1)
	if from != 0 {
		s.unit = cmp.Or(fixed, to, from)
		s.scale *= float64(from / s.unit)
	}
	if s.scale != 1 && s.format.storesScene {
		return errors.New("a scene file cannot be rescaled; give its objects a scale instead")
	}
	return nil
}

func (s *saving) scaling() geom.Transform { return geom.Scale(geom.V(s.scale, s.scale, s.scale)) }

// rescaledTolerance is the tolerance for a model that has been rescaled.
func (s *saving) rescaledTolerance() float64 { return s.options.Tolerance * s.scale }

// rescaled returns a model in the numbers to write.
func (s *saving) rescaled(model *scene.Scene) *scene.Scene {
	if s.scale == 1 {
		return model
	}
	return scene.Of(model.Union(0).Transform(s.scaling()))
}

const (
	// largestLikely and smallestLikely bound, in millimetres, the sizes that a model without a unit is likely to have.
	largestLikely, smallestLikely = 5000, 1
	// farFromOrigin is the distance, in lengths of a model, from which float32 has lost 10 of its 24 bits.
	farFromOrigin = 1 << 10
)

// placement returns the transform from a mesh with some bounds to the numbers to write. It sets the origin
// of a format that has one, and warns if the size or the place will surprise.
func (s *saving) placement(bounds geom.Box) geom.Transform {
	if bounds.IsEmpty() || !bounds.IsFinite() {
		return s.scaling()
	}
	bounds = geom.BoxOf(bounds.Min.Scale(s.scale), bounds.Max.Scale(s.scale))
	size := bounds.Size().MaxAbs()
	s.warnOfSize(size)
	switch {
	case !s.format.storesFloat32 || size == 0 || tolerance.Magnitude(bounds) < farFromOrigin*size:
	case s.format.storesOrigin:
		s.origin = bounds.Center()
		return s.scaling().Then(geom.Translate(s.origin.Neg()))
	default:
		s.warn(fmt.Errorf("so far from the origin, the 32-bit numbers of %s are up to %.2g apart, in a model of size %.3g; glTF, 3MF, OBJ and PLY keep its detail",
			s.format.Name, tolerance.Magnitude(bounds)/(1<<23), size))
	}
	return s.scaling()
}

// placed returns a mesh in the numbers to write. One that is malformed is left for the writer to refuse.
func (s *saving) placed(mesh *geom.Mesh) *geom.Mesh {
	if mesh.Validate() != nil {
		return mesh
	}
	if place := s.placement(mesh.Bounds()); place != geom.Identity() {
		return mesh.Transform(place)
	}
	return mesh
}

// warnOfSize tells of a mesh that other programs will take for another size than was meant.
func (s *saving) warnOfSize(size float64) {
	fixed := s.format.unit
	switch millimetres := size * float64(fixed); {
	case s.options.Unit != 0 || s.options.Scale != 0:
	case fixed == 0 && s.unit != 0 && s.unit != scene.Millimetre:
		s.warn(fmt.Errorf("the numbers stay in %v, which %s cannot state; for a slicer, convert with --to-unit mm", s.unit, s.format.Name))
	case s.unit == 0 && (fixed == scene.Metre && millimetres > largestLikely || fixed == scene.Millimetre && millimetres < smallestLikely):
		s.warn(fmt.Errorf("the model states no unit, so in %s it is %.3g %v long; --unit gives it its true size", s.format.Name, size, fixed))
	}
}
