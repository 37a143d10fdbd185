package loft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
)

// Path describes a sweep along a chain of straight legs.
type Path struct {
	Points []geom.Vec3
	Closed bool
	Up     geom.Vec3
	Twist  float64
	Scales []float64
}

// Check reports a setting that is out of range.
func (p Path) Check() error {
	_, err := p.stations()
	return err
}

// station is a point of a path at which the profile stands.
type station struct {
	at    geom.Vec3
	scale float64
	// in and out are the unit directions of the legs on either side. They are equal at an open end.
	in, out geom.Vec3
	// length is that of the leg that follows.
	length float64
}

func (p Path) stations() ([]station, error) {
	switch {
	case !p.Up.IsFinite() || !isFinite(p.Twist):
		return nil, fmt.Errorf("a path has the up direction %v and twist %g; they must be finite", p.Up, p.Twist)
	case p.Closed && math.Mod(p.Twist, 360) != 0:
		return nil, fmt.Errorf("a closed path twists by %g degrees; it must be a multiple of 360 for the ends to meet", p.Twist)
	case len(p.Scales) != 0 && len(p.Scales) != len(p.Points):
		return nil, fmt.Errorf("a path has %d points but %d scales; give one for each point", len(p.Points), len(p.Scales))
	}
	speck := tolerance.Margin.Times(geom.BoxOf(p.Points...).Size().Len())
	var stations []station
	for i, point := range p.Points {
		s := station{at: point, scale: 1}
		if len(p.Scales) > 0 {
			s.scale = p.Scales[i]
		}
		if end := !p.Closed && (i == 0 || i == len(p.Points)-1); !point.IsFinite() || !isFinite(s.scale) || s.scale < 0 || s.scale == 0 && !end {
			return nil, fmt.Errorf("a path has the point %v with scale %g; they must be finite, and the scale positive except at an open end", point, s.scale)
		}
		if i == 0 || point.Sub(stations[len(stations)-1].at).Len() > speck {
			stations = append(stations, s)
		}
	}
	if n := len(stations); p.Closed && n > 1 && stations[0].at.Sub(stations[n-1].at).Len() <= speck {
		stations = stations[:n-1]
	}
	n := len(stations)
	if n < 2 {
		return nil, errors.New("a path needs at least two different points")
	}
	for i := range stations {
		leg := stations[(i+1)%n].at.Sub(stations[i].at)
		stations[i].out, stations[i].length, stations[(i+1)%n].in = leg.Unit(), leg.Len(), leg.Unit()
	}
	if !p.Closed {
		stations[0].in, stations[n-1].out, stations[n-1].length = stations[0].out, stations[n-1].in, 0
	}
	if i := slices.IndexFunc(stations, func(s station) bool { return s.in.Add(s.out).Len() < tolerance.Sliver }); i >= 0 {
		return nil, fmt.Errorf("a path doubles back at %v; round that corner off with more points", stations[i].at)
	}
	if p.Up != (geom.Vec3{}) && p.Up.Unit().Cross(stations[0].out).Len() < tolerance.Negligible {
		return nil, fmt.Errorf("a path starts along its up direction %v; choose another", p.Up)
	}
	return stations, nil
}

// Bounds returns a box that holds the sweep of any profile within reach of its origin.
func (p Path) Bounds(reach float64) geom.Box {
	stations, _ := p.stations()
	box := geom.BoxOf()
	for _, s := range stations {
		box = box.Union(geom.BoxOf(s.at).Grow((1 + tolerance.Strict) * reach * s.scale * 2 / s.in.Add(s.out).Len()))
	}
	return box
}

// carry rotates a vector across the incoming leg with the path, by the least rotation (parallel transport).
func (s station) carry(v geom.Vec3) geom.Vec3 {
	mitre := s.in.Add(s.out)
	return v.Sub(mitre.Scale(2 * v.Dot(mitre) / mitre.Dot(mitre)))
}

// Follow returns the surface of the profile swept along the path. It is closed, but passes through
// itself where the path bends too tightly or comes too near itself. The solid is where it winds positively.
func Follow(profile planar.Region, p Path) (*geom.Mesh, error) {
	stations, err := p.stations()
	if err != nil || profile.IsEmpty() {
		return &geom.Mesh{}, err
	}
	edge := math.Inf(1)
	if p.Twist != 0 {
		edge = profile.Bounds().Size().Len() / 16 // long edges would make pleats
	}
	l, err := newLoft(profile, float64(len(stations))+math.Abs(p.Twist)/defaultStep+1, edge)
	if err != nil {
		return nil, err
	}
	start := stations[0].out
	x := cmp.Or(p.Up, geom.V(0, 0, 1)).Unit().Cross(start)
	if x.Len() < tolerance.Negligible {
		x = geom.V(0, 1, 0).Cross(start)
	}
	x = x.Unit()
	length, twist, carried := 0.0, p.Twist, x
	for i, s := range stations {
		length += s.length
		carried = stations[(i+1)%len(stations)].carry(carried)
	}
	if p.Closed {
		// Going round a loop in space turns the profile. That is undone evenly along the way.
		if drift := math.Atan2(x.Cross(carried).Dot(start), x.Dot(carried)); math.Abs(drift) > tolerance.Strict {
			twist -= drift * 180 / math.Pi
		}
	}

	var first, last []uint32
	advance := func(ring []uint32) {
		if last != nil {
			l.wall(last, ring, twist > 0)
		}
		last = ring
		if first == nil {
			first = ring
		}
	}
	covered := 0.0
	for i, s := range stations {
		next, y := stations[(i+1)%len(stations)], s.out.Cross(x)
		steps := max(1, math.Ceil(math.Abs(p.Twist)*s.length/length/defaultStep))
		for step := range int(steps) {
			t := float64(step) / steps
			if s.scale == 0 && step == 0 {
				advance(l.tip(s.at))
				continue
			}
			sin, cos := geom.SinCos(twist * ((covered + t*s.length) / length))
			center, scale := s.at.Add(next.at.Sub(s.at).Scale(t)), s.scale+t*(next.scale-s.scale)
			advance(l.ring(func(corner geom.Vec2) geom.Vec3 {
				corner = rotated(corner, sin, cos).Scale(scale)
				offset := x.Scale(corner.X).Add(y.Scale(corner.Y))
				// Slide along the leg into the mitres at its ends, or part of the way between them.
				slide := (1-t)*offset.Dot(s.in)/(1+s.in.Dot(s.out)) + t*offset.Dot(next.out)/(1+next.in.Dot(next.out))
				if s.in == s.out && step == 0 {
					slide = 0
				}
				return center.Add(offset.Sub(s.out.Scale(slide)))
			}))
		}
		covered, x = covered+s.length, next.carry(x)
		x = x.Sub(next.out.Scale(x.Dot(next.out))).Unit()
	}
	if p.Closed {
		advance(first)
		return l.caps(nil, nil)
	}
	return l.caps(first, last)
}
