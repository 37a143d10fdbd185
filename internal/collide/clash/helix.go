package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// profiles holds two surfaces as a screw motion sees them. The motion keeps a point's distance from the
// axis, and the height at which the helix through it passes angle 0. In the plane of these two numbers
// a thread shrinks to its profile and stands still, so one test there clears a nut for any number of turns.
type profiles struct {
	toAxis geom.Transform // to a frame whose Z is the axis
	lead   float64        // the rise in one turn; negative for a left hand
	slide  float64
	error  float64       // bounds how far the image of a triangle is from its pieces
	window geom.Interval // the radii at which the surfaces can meet

	host, body []piece
}

// piece is the image of part of a triangle, and the heights that the part spans.
type piece struct {
	image   triangle.Triangle
	heights geom.Interval
}

// mostPieces limits a profile to 90 MB.
const mostPieces = 1 << 20

// newProfiles returns nil unless the motion is a screw, and the surfaces meet only away from its axis.
func (s *surfaceSearch) newProfiles(host, body *bvh.Oriented) *profiles {
	m := s.motion.body
	slide := m.Slide.Dot(m.Axis)
	if s.coaxial == nil || s.motion.host.Degrees != 0 || math.Abs(slide) <= s.epsilon {
		return nil
	}
	a, b, near := s.coaxial.host.of(host), s.coaxial.body.of(body), s.gap+s.margin+s.coaxial.runout
	p := &profiles{toAxis: m.toAxis(), lead: slide * 360 / m.Degrees, slide: slide}
	p.error = min(math.Abs(p.lead), a.Max, b.Max) / 1024
	p.window = geom.Interval{Min: max(a.Min, b.Min) - near, Max: min(a.Max, b.Max) + near}
	if p.window.Min <= 2*near {
		return nil
	}
	// The host is taken first where the body passes, since a bolt is often far longer than its nut.
	passed := p.add(&p.body, body, geom.Interval{Min: math.Inf(-1), Max: math.Inf(1)})
	p.add(&p.host, host, geom.Interval{Min: passed.Min + min(0, slide) - near, Max: passed.Max + max(0, slide) + near})
	if max(len(p.host), len(p.body)) >= mostPieces {
		return nil
	}
	return p
}

// add appends the pieces of a surface between two heights, and returns the heights that they span.
func (p *profiles) add(pieces *[]piece, surface *bvh.Oriented, within geom.Interval) geom.Interval {
	for t := range surface.Triangles() {
		p.divide(pieces, placed(t, &p.toAxis), within)
	}
	return heightsOf(*pieces)
}

func heightsOf(pieces []piece) geom.Interval {
	all := geom.Interval{Min: math.Inf(1), Max: math.Inf(-1)}
	for i := range pieces {
		all = geom.Interval{Min: min(all.Min, pieces[i].heights.Min), Max: max(all.Max, pieces[i].heights.Max)}
	}
	return all
}

// divide halves a triangle until the image of each part is straight enough, and less than half a lead high.
func (p *profiles) divide(pieces *[]piece, t triangle.Triangle, within geom.Interval) {
	box, radii := geom.BoxOf(t[:]...), radiiOf(t)
	if radii.Min > p.window.Max || radii.Max < p.window.Min || box.Min.Z > within.Max || box.Max.Z < within.Min || len(*pieces) >= mostPieces {
		return
	}
	rise, period := p.lead/(2*math.Pi), math.Abs(p.lead)
	var image triangle.Triangle // Z holds the angle for now
	start := math.Atan2(t[0].Y, t[0].X)
	for k, corner := range t {
		angle := start + math.Atan2(t[0].XY().Cross(corner.XY()), t[0].XY().Dot(corner.XY()))
		image[k] = geom.V(corner.XY().Len(), corner.Z-rise*angle, angle)
	}
	bounds := geom.BoxOf(image[:]...)
	size := bounds.Size()
	// Within the part, the radius sags below that of the corners, and the angle leans toward the outer ones.
	sag := radii.Max * size.Z * size.Z / 8
	lean := math.Abs(rise) * size.Z * (size.X/radii.Min/4 + size.Z*size.Z/8)
	if math.Hypot(sag/2, lean) <= p.error && size.Y <= period/2 {
		for k, q := range image {
			image[k] = geom.V(q.X-sag/2, q.Y-period*math.Floor(bounds.Min.Y/period), 0)
		}
		*pieces = append(*pieces, piece{image, geom.Interval{Min: box.Min.Z, Max: box.Max.Z}})
		return
	}
	length := func(k int) float64 { // a part may be long along the axis at less cost
		edge := t[(k+1)%3].Sub(t[k])
		return math.Hypot(edge.XY().Len(), edge.Z/2)
	}
	k := geom.V(length(0), length(1), length(2)).MajorAxis()
	middle := t[k].Lerp(t[(k+1)%3], 0.5)
	p.divide(pieces, triangle.Triangle{t[k], middle, t[(k+2)%3]}, within)
	p.divide(pieces, triangle.Triangle{middle, t[(k+1)%3], t[(k+2)%3]}, within)
}

// flatten returns the images of the pieces between two heights as a surface, or nil if there are none.
func flatten(pieces []piece, low, high float64) *bvh.Oriented {
	m := &geom.Mesh{}
	for i := range pieces {
		if p := &pieces[i]; p.heights.Max >= low && p.heights.Min <= high {
			first := uint32(len(m.Vertices))
			m.Vertices = append(m.Vertices, p.image[:]...)
			m.Triangles = append(m.Triangles, [3]uint32{first, first + 1, first + 2})
		}
	}
	if len(m.Triangles) == 0 {
		return nil
	}
	return bvh.NewOriented(m)
}

// clears reports whether the profiles prove that the surfaces keep the gap between two times.
func (s *surfaceSearch) clears(p *profiles, from, to float64) bool {
	near := s.gap + s.margin + s.coaxial.runout
	low, high := min(p.slide*from, p.slide*to)-near, max(p.slide*from, p.slide*to)+near
	heights := heightsOf(p.body)
	host := flatten(p.host, heights.Min+low, heights.Max+high)
	if host == nil {
		return true
	}
	period := math.Abs(p.lead)
	stretch := math.Hypot(1, period/(2*math.Pi)/(p.window.Min-near)) // the most that the map lengthens a gap
	gap := near*stretch + 2*p.error
	if gap > period/2 {
		return false
	}
	body := flatten(p.body, heights.Min, heights.Max)
	// The plane wraps around, so the body is also tried a lead lower and higher: at times -1 and 1.
	flat := surfaceSearch{query: query{gap: gap, slack: p.error / 8}, pair: &pair{resolution: 1}, ctx: s.ctx, left: s.left, limit: 1}
	flat.motion.body.Slide = geom.V(0, period, 0)
	for time := -1.0; time <= 1 && flat.found.verdict == infeasible; time++ {
		flat.during(host, body, time, time)
	}
	s.left = flat.left - len(p.host) - len(p.body)
	return flat.found.verdict == infeasible && s.left > 0
}
