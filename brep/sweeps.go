package brep

import (
	"context"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/planar"
)

// Extrusion describes a translational sweep, from the XY plane along Z.
type Extrusion struct {
	// Height is the Z of the far end. It may be negative.
	Height float64
	// Twist is how far the profile has turned about Z at the far end, in degrees counter-clockwise.
	Twist float64
	// Scale, if not nil, stretches the far end along X and Y, after the twist. A factor of 0 makes a
	// ridge, and two make a point.
	Scale *geom.Vec2
	// Slices is the number of equal steps. Zero suits the twist, and also divides long edges.
	Slices int
}

// Revolution describes a rotational sweep about Z. A profile's X becomes the distance from the axis,
// and its Y the height. It may touch the axis, but not cross it.
type Revolution struct {
	// Start is where the sweep begins, in degrees counter-clockwise from +X.
	Start float64
	// Degrees is how far it turns: clockwise if negative, and a whole turn if 0 or beyond 360.
	Degrees float64
	// Segments is the number of equal steps. Zero suits the angle.
	Segments int
}

// Path describes a sweep along straight legs, which are joined by mitres. The profile's origin
// follows the path. It stands square to each leg, and turns no more than the bends make it.
type Path struct {
	// Points are the ends of the legs.
	Points []geom.Vec3
	// Closed joins the last point to the first.
	Closed bool
	// Up is the way the profile's Y points at the start, where the path comes out of the profile as
	// Z does of the XY plane. The default is +Z, or +Y for a path that starts along Z.
	Up geom.Vec3
	// Twist turns the profile evenly along the path, in degrees counter-clockwise. For a closed path
	// it must be a multiple of 360.
	Twist float64
	// Scales, if not empty, gives the profile's size at each point. It may be 0 at an open end.
	Scales []float64
}

// Extrude returns the solid that the profile sweeps out along Z.
func Extrude(ctx context.Context, profile planar.Region, how Extrusion) (*Solid, error) {
	m, err := loft.Extrude(profile, loft.Extrusion(how), 0)
	if err != nil {
		return nil, err
	}
	return fromClosedMesh(ctx, m)
}

// Revolve returns the solid that the profile sweeps out about Z.
func Revolve(ctx context.Context, profile planar.Region, how Revolution) (*Solid, error) {
	m, err := loft.Revolve(profile, loft.Revolution(how))
	if err != nil {
		return nil, err
	}
	return fromClosedMesh(ctx, m)
}

// Sweep returns the solid that the profile sweeps out along a path. Where the path bends tightly or
// crosses itself, the parts that overlap are united.
func Sweep(ctx context.Context, profile planar.Region, path Path) (*Solid, error) {
	m, err := loft.Follow(profile, loft.Path(path))
	if err != nil {
		return nil, err
	}
	return Union(ctx, newSolid(m, true))
}

func fromClosedMesh(ctx context.Context, m *geom.Mesh) (*Solid, error) {
	s, _, err := FromMesh(ctx, m, RepairOptions{Strict: true})
	if err == nil {
		s.body().Unchecked = false
	}
	return s, err
}

// Project returns the shadow of s on the XY plane.
func (s *Solid) Project(ctx context.Context) (planar.Region, error) {
	return loft.Project(ctx, s.Mesh())
}

// Slice returns the section of s at height z. A face that lies at that height is part of it.
func (s *Solid) Slice(ctx context.Context, z float64) (planar.Region, error) {
	return loft.Slice(ctx, s.Mesh(), z)
}
