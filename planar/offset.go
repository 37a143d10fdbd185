package planar

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
)

// Join tells how an offset fills the gap that opens at a corner.
type Join uint8

// The joins.
const (
	// Round follows a circle about the corner.
	Round Join = iota
	// Mitre extends the two edges until they meet.
	Mitre
	// Chamfer is Mitre, cut off square at the offset's distance from the corner.
	Chamfer
)

// OffsetOptions shapes the corners of an offset.
type OffsetOptions struct {
	// Join is Round by default.
	Join Join
	// Segments is the number of facets that a round join would have in a full turn. The default is 64.
	Segments int
	// RoundUp rounds the number of facets in each round join up, and not to the nearest.
	RoundUp bool
	// MitreLimit is how far a mitre may reach from its corner, in multiples of the distance, before
	// it is chamfered instead. The default is a million.
	MitreLimit float64
}

// The most facets in a full turn, and the most corners in an offset.
const (
	maxSegments = 1 << 20
	maxPoints   = 1 << 24
)

// Offset returns r with its boundary moved outwards by distance, or inwards if that is negative.
// Pieces join, part and vanish as they must. Corners are faceted as in OpenSCAD.
func (r Region) Offset(ctx context.Context, distance float64, options OffsetOptions) (Region, error) {
	switch {
	case math.IsNaN(distance) || math.IsInf(distance, 0):
		return Region{}, fmt.Errorf("the distance of an offset is %g; it must be finite", distance)
	case options.Join > Chamfer:
		return Region{}, fmt.Errorf("there is no join %d", options.Join)
	case options.Segments < 0 || options.Segments > maxSegments:
		return Region{}, fmt.Errorf("an offset has %d segments to the turn; it may have up to %d", options.Segments, maxSegments)
	case !(options.MitreLimit >= 0):
		return Region{}, fmt.Errorf("the mitre limit is %g; it must not be negative", options.MitreLimit)
	case distance == 0:
		return r, nil
	}
	o := offsetter{distance, options.Join, facetAngle(max(3, cmp.Or(options.Segments, 64))), cmp.Or(options.MitreLimit, 1e6), options.RoundUp}
	tracks, raw := make([]track, len(r.loops)), make([][]geom.Vec2, len(r.loops))
	detours, points := 0, 0
	for i, loop := range r.loops {
		tracks[i] = o.trace(withoutSpecks(loop))
		raw[i], detours = tracks[i].raw, max(detours, tracks[i].detours)
		points += len(raw[i])
		if points > maxPoints {
			return Region{}, fmt.Errorf("an offset would have more than %d corners; give it fewer segments", maxPoints)
		}
	}
	if detours > 2*run {
		return offsetByRuns(ctx, tracks, distance > 0)
	}
	return Fill(ctx, Positive, raw...)
}

// track is the raw offset of a loop, which may cross itself.
type track struct {
	loop, raw []geom.Vec2
	// starts gives the first point of raw that each corner of the loop made.
	starts []int
	// detours counts the corners at which raw goes back to the loop.
	detours int
}

// run is the number of edges that offsetByRuns takes at a time.
const run = 24

// offsetByRuns fills the band between the loops and their tracks a few edges at a time. Where a finely
// cut curve is tighter than the distance, all its detours cross each other; this finds few of those crossings.
func offsetByRuns(ctx context.Context, tracks []track, outwards bool) (Region, error) {
	var base Region
	var bands []Region
	for _, t := range tracks {
		base.loops = append(base.loops, t.loop)
		for from := 0; from < len(t.loop); from += run {
			to := min(from+run, len(t.loop))
			band := slices.Concat(t.raw[t.starts[from]:t.starts[to]], []geom.Vec2{t.raw[t.starts[to]%len(t.raw)]})
			for i := to; i >= from; i-- {
				band = append(band, t.loop[i%len(t.loop)])
			}
			if !outwards {
				slices.Reverse(band)
			}
			filled, err := Fill(ctx, Positive, band)
			if err != nil {
				return Region{}, err
			}
			bands = append(bands, filled)
		}
	}
	for len(bands) > 1 {
		pairs := make([]Region, (len(bands)+1)/2)
		if err := parallel.Ranges(ctx, len(bands), 2, func(_, from, to int) (err error) {
			pairs[from/2], err = Union(ctx, bands[from:to]...)
			return err
		}); err != nil {
			return Region{}, err
		}
		bands = pairs
	}
	if outwards {
		return Union(ctx, base, bands[0])
	}
	return Difference(ctx, base, bands[0])
}

// facetAngle returns 2π/segments by way of the rounded cosine of its half. That detour decides a
// corner that is worth exactly half a facet more, such as a right angle at 30 segments, the way
// OpenSCAD is seen to.
func facetAngle(segments int) float64 {
	_, cos := geom.SinCos(180 / float64(segments))
	if sin := math.Sin(math.Pi / 2 / float64(segments)); segments > 6 {
		cos = 1 - float64(2*sin*sin) // nearer to correct rounding
	}
	return 4 * math.Asin(math.Sqrt((1-cos)/2))
}

// withoutSpecks drops edges so short that rounding decides their direction, which an offset would
// magnify into a spike.
func withoutSpecks(loop []geom.Vec2) []geom.Vec2 {
	speck := 4 * tolerance.Coincident.Times(geom.RectOf(loop...).Size().Len())
	kept := append(make([]geom.Vec2, 0, len(loop)), loop[0])
	for _, p := range loop[1:] {
		if !(p.Sub(kept[len(kept)-1]).Len() <= speck) {
			kept = append(kept, p)
		}
	}
	for len(kept) > 1 && kept[len(kept)-1].Sub(kept[0]).Len() <= speck {
		kept = kept[:len(kept)-1]
	}
	return kept
}

type offsetter struct {
	distance   float64
	join       Join
	facet      float64
	mitreLimit float64
	roundUp    bool
}

// trace returns a track that winds as the given one does, plus once around a strip along each edge
// and a wedge at each opening corner; or minus once, for a negative distance.
func (o offsetter) trace(loop []geom.Vec2) track {
	raw, starts, detours := make([]geom.Vec2, 0, 2*len(loop)), make([]int, 0, len(loop)+1), 0
	for i, p := range loop {
		starts = append(starts, len(raw))
		if len(raw) > maxPoints {
			break
		}
		in, out := p.Sub(loop[(i+len(loop)-1)%len(loop)]), loop[(i+1)%len(loop)].Sub(p)
		u, v := in.Unit(), out.Unit()
		sin, cos := u.Cross(v), u.Dot(v)
		from, to := geom.V2(u.Y, -u.X).Scale(o.distance), geom.V2(v.Y, -v.X).Scale(o.distance)
		mitre := p.Add(meeting(from, to, cos))
		switch opening := sin*o.distance >= 0; {
		case cos > 0 && math.Abs(sin) < tolerance.Straight:
			raw = append(raw, mitre)
		case !opening && i > 0 && math.Abs(o.distance*sin) <= min(in.Len(), out.Len())*min(1, 1+cos):
			// The short cut leaves out a kite that both strips cover. Were it taken at every
			// corner of a loop, a point might lie in as many kites as strips.
			raw = append(raw, mitre)
		case !opening:
			raw, detours = append(raw, p.Add(from), p, p.Add(to)), detours+1
		case o.join == Round:
			raw = append(o.arc(raw, p, from, math.Atan2(math.Abs(sin), cos)), p.Add(to))
		case o.join == Mitre && (1+cos)*o.mitreLimit*o.mitreLimit >= 2:
			raw = append(raw, mitre)
		default:
			further := math.Abs(o.distance) * math.Tan(math.Atan2(math.Abs(sin), cos)/4)
			raw = append(raw, p.Add(from).Add(u.Scale(further)), p.Add(to).Sub(v.Scale(further)))
		}
	}
	return track{loop, raw, append(starts, len(raw)), detours}
}

// meeting returns where the lines cross that pass through from and to at right angles to them. A
// line along an axis gives its coordinate exactly, and so stays along the axis.
func meeting(from, to geom.Vec2, cos float64) geom.Vec2 {
	at := from.Add(to).Scale(1 / (1 + cos))
	for _, normal := range [2]geom.Vec2{from, to} {
		if normal.X == 0 {
			at.Y = normal.Y
		} else if normal.Y == 0 {
			at.X = normal.X
		}
	}
	return at
}

// arc appends whole facets about center, starting at center+from. The last facet, which takes up
// what is left of the angle, is the caller's to end.
func (o offsetter) arc(raw []geom.Vec2, center, from geom.Vec2, angle float64) []geom.Vec2 {
	across := geom.V2(-from.Y, from.X)
	facets := math.Round(angle / o.facet)
	if o.roundUp {
		facets = math.Ceil((angle - tolerance.Straight) / o.facet)
	}
	for step := range max(1, int(facets)) {
		sin, cos := math.Sincos(math.Copysign(float64(step)*o.facet, o.distance))
		raw = append(raw, center.Add(from.Scale(cos).Add(across.Scale(sin))))
	}
	return raw
}
