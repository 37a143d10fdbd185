package clash

import (
	"context"
	"math"
	"sync"

	"github.com/hewn3d/hewn/geom"
)

// surfaceSearch answers a query on two faceted bodies. It descends their trees of oriented boxes together,
// over spans of time, and takes each pair of triangles that is left through its span by conservative
// advancement (Mirtich 1996; Tang, Kim and Manocha 2009). All is seen from the host, the larger body.
//
// An overlap is a touch between the surfaces when both are eroded by the query's depth.
type surfaceSearch struct {
	query
	*pair
	motion     relativeMotion
	host, body *surface
	erosion    float64 // of the triangles
	margin     float64 // by which a triangle may leave its boxes

	ctx     context.Context
	left    int     // of the budget
	limit   float64 // the time after which nothing is wanted
	found   result
	shallow map[vec4]bool // the places and times, on a grid, where a meeting was not confirmed
}

const (
	// testsPerCell is about how many pairs of boxes can be tested in the time that a cell takes.
	testsPerCell = 64
	// testsPerStep is the same for a step of two triangles.
	testsPerStep = 8
)

func (p *pair) searchSurfaces(ctx context.Context, q query, from, to float64, budget int) (result, error) {
	hosts, err := p.bodies[1].envelope(ctx)
	if err != nil {
		return result{}, err
	}
	bodies, err := p.bodies[0].envelope(ctx)
	if err != nil {
		return result{}, err
	}
	s := surfaceSearch{query: q, pair: p, motion: p.fromHost, ctx: ctx, left: budget * testsPerCell, limit: to}
	if q.gap == 0 {
		s.erosion = q.depth
		s.slack = q.depth / 16
	}
	cleared := to
	for _, s.host = range hosts {
		for _, s.body = range bodies {
			s.shallow = map[vec4]bool{}
			s.findEnclosed(from)
			cleared = min(cleared, s.inOrder(from, to))
		}
	}
	if s.found.verdict == feasible {
		s.found.point = p.bodies[1].motion.at(max(from, s.found.time)).Point(s.found.point)
	}
	if s.left <= 0 {
		if s.found.verdict == infeasible {
			s.found.point = p.bodies[0].motion.at(cleared).Point(p.bodies[0].bounds.Center())
		}
		s.found.abandon(q, cleared)
	}
	p.cells += budget - s.left/testsPerCell
	s.found.time = max(from, s.found.time)
	return s.found, ctx.Err()
}

// inOrder searches a part of a turn at a time, so that a budget that runs out has cleared the early times.
// Once that has cost more than the profiles of a screw would, it tries to skip ahead by those.
func (s *surfaceSearch) inOrder(from, to float64) (cleared float64) {
	host, hostMargin := s.host.treeAt(s.erosion, s.rounding)
	body, bodyMargin := s.body.treeAt(s.erosion, s.rounding)
	s.margin = s.epsilon + hostMargin + bodyMargin
	part := max(30/(math.Abs(s.motion.host.Degrees)+math.Abs(s.motion.body.Degrees)), (to-from)/1024)
	costly := s.left - 16*(len(s.host.mesh.Triangles)+len(s.body.mesh.Triangles))
	screw := sync.OnceValue(func() *profiles { return s.newProfiles(host, body) })
	for start, skip := from, part; start <= s.limit; {
		if left := s.left; left < costly && screw() != nil {
			if s.clears(screw(), start, min(to, start+skip)) {
				start += skip
				skip *= 4
				continue
			}
			if skip > part {
				skip = part
				continue
			}
			costly = s.left - 8*(left-s.left) // the tries that fail stay a small share of the work
		}
		s.during(host, body, start, min(to, start+part))
		if s.left <= 0 {
			return start
		}
		start += part
	}
	return to
}

// spend takes from the budget, and reports whether the search may go on.
func (s *surfaceSearch) spend(tests int) bool {
	s.left -= tests
	if s.left%4096 < tests && s.ctx.Err() != nil {
		s.left = 0
	}
	return s.left > 0
}

// findEnclosed looks for a shell of either body within the other. Only at the start can there be one
// whose surface has not met the other's.
func (s *surfaceSearch) findEnclosed(time float64) {
	const samples = 32 // since a shell may be too thin in places to be confirmed there
	at := s.motion.at(time)
	back, _ := at.place.Inverse()
	search := func(inner, outer *surface, toOuter, toHost geom.Transform) {
		for i := range inner.shells.Len() {
			shell := inner.shells.At(i)
			for k := 0; k < len(shell) && time <= s.limit; k += 1 + len(shell)/samples {
				t := inner.eroded(int(shell[k]), s.erosion)
				p := t[0].Add(t[1]).Add(t[2]).Scale(1.0 / 3)
				if q := toOuter.Point(p); outer.tree.Distance(q) > 0 || !outer.contains(q) {
					break
				}
				p = toHost.Point(p)
				if s.confirms(&at, p) {
					s.record(p, p, time)
				}
			}
		}
	}
	search(s.body, s.host, at.place, at.place)
	search(s.host, s.body, back, geom.Identity())
}

// record notes a point of each body that answers the query.
func (s *surfaceSearch) record(onHost, onBody geom.Vec3, time float64) {
	s.found = witnessed(time, onHost.Lerp(onBody, 0.5), onBody.Sub(onHost).Len())
	if s.shrink == 0 {
		s.limit = time - s.resolution
		s.found.time = s.limit
		return
	}
	s.tighten(min(s.gap+s.slack, s.found.distance))
	if s.gap < s.rounding {
		s.limit = math.Inf(-1) // they touch
	}
}
