package scene

import (
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// defaultFOV is a portrait lens: enough perspective to show depth, too little to distort.
const defaultFOV = 30

// Camera is a point of view.
type Camera struct {
	// Eye is where the camera stands, and Target is what lies in the middle of the picture.
	Eye, Target geom.Vec3
	// Up is the direction that points up in the picture. Zero stands for +Z.
	Up geom.Vec3
	// FOV is the vertical field of view in degrees. Zero stands for 30.
	FOV float64
	// Orthographic makes the rays parallel. The picture covers what it would at Target in perspective.
	Orthographic bool
	// Fit keeps only the direction from Eye to Target, and moves the camera to frame the objects.
	Fit bool
	// Aperture is the diameter of the lens. Above 0 it blurs what is not in focus.
	Aperture float64
	// Focus is the distance at which things are sharp. Zero stands for that of Target.
	Focus float64
}

// Validate reports a camera that cannot take a picture.
func (c Camera) Validate() error {
	switch {
	case !c.Eye.IsFinite() || !c.Target.IsFinite() || !c.Up.IsFinite():
		return errors.New("the camera's position is not finite")
	case c.Eye == c.Target:
		return errors.New("the camera's eye and target are the same point; move one of them")
	case !(c.FOV >= 0 && c.FOV < 180):
		return errors.New("the camera's field of view must lie between 0 and 180 degrees")
	case !(c.Aperture >= 0 && c.Focus >= 0) || math.IsInf(c.Aperture+c.Focus, 0):
		return errors.New("the camera's aperture and focus must be finite and not negative")
	}
	return nil
}

// Axes returns the unit vectors that point right and up in the picture, and away from the viewer.
// A camera that looks along Up has +Y up instead, or failing that +Z.
func (c Camera) Axes() (right, up, forward geom.Vec3) {
	forward = c.Target.Sub(c.Eye).Unit()
	if c.Up == (geom.Vec3{}) {
		c.Up = geom.V(0, 0, 1)
	}
	for _, hint := range []geom.Vec3{c.Up.Unit(), geom.V(0, 1, 0), geom.V(0, 0, 1)} {
		right = forward.Cross(hint)
		if right.Len() > tolerance.Negligible {
			break
		}
	}
	right = right.Unit()
	return right, right.Cross(forward), forward
}

// Slope returns half the picture's height at a distance of 1: the tangent of half the field of view.
func (c Camera) Slope() float64 {
	if c.FOV == 0 {
		c.FOV = defaultFOV
	}
	return math.Tan(c.FOV * math.Pi / 360)
}

// Ray returns the ray through a point of a picture whose width is aspect times its height. The point
// runs from (0, 0) at the top left to (1, 1) at the bottom right. The direction has length 1.
func (c Camera) Ray(at geom.Vec2, aspect float64) geom.Ray {
	right, up, forward := c.Axes()
	offset := right.Scale((2*at.X - 1) * aspect).Add(up.Scale(1 - 2*at.Y)).Scale(c.Slope())
	if c.Orthographic {
		return geom.Ray{Origin: c.Eye.Add(offset.Scale(c.Target.Sub(c.Eye).Len())), Dir: forward}
	}
	return geom.Ray{Origin: c.Eye, Dir: forward.Add(offset).Unit()}
}
