package clash

import (
	"cmp"
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Approach is where two bodies come closest.
type Approach struct {
	// Distance is that between a point of each. It is 0 if they touch or overlap, and infinite if they
	// never come within the limit.
	Distance float64
	// AtLeast is the distance that they are proved to keep.
	AtLeast float64
	// Point is halfway between them at Time.
	Time  float64
	Point geom.Vec3
	// Unsure is set if the budget ran out before anything was proved.
	Unsure bool
	// Cells is as in [Meeting].
	Cells int
}

// roughShare is the share of a distance to which it is first found, and is proved if a finer proof costs too much.
const roughShare = 1.0 / 8

// provingBudget is what each of the finer proofs may take.
const provingBudget = 200_000

// Closest finds the least distance between two bodies over time 0 to 1, if it is at most limit, which
// may be infinite.
func Closest(ctx context.Context, a, b *Body, limit float64) (Approach, error) {
	none := Approach{Distance: math.Inf(1)}
	p := newPair(a, b, 0)
	if p == nil {
		return none, nil
	}
	p.orderForGaps()
	s := approachSearch{pair: p, ctx: ctx}
	proved := s.run(max(min(limit, 4*p.scale), 2*p.rounding))
	if s.err != nil || s.best.verdict == infeasible || s.best.verdict == feasible && s.best.distance > limit {
		return none, s.err
	}
	return Approach{s.best.distance, min(proved, s.best.distance), s.best.time, s.best.point, s.best.verdict == undecided, p.cells}, nil
}

// approachSearch keeps the nearest points that several searches find. After an error they all find nothing.
type approachSearch struct {
	*pair
	ctx   context.Context
	best  result
	limit float64 // the distance to beat while there is no best
	err   error
}

// run returns the distance that the bodies are proved to keep.
func (s *approachSearch) run(limit float64) float64 {
	if s.touches(0) {
		return 0
	}
	// A distance to beat, from a few moments, spares the proof a long descent in small steps.
	s.limit = min(limit, max(s.size, 2*s.rounding))
	for s.improve(roughShare, 0, 0, trialBudget) == infeasible && s.limit < limit {
		s.limit = min(limit, 4*s.limit)
	}
	s.limit = limit
	share := tolerance.ProvedDistance
	verdict := s.improve(share, 0, s.end, trialBudget)
	if verdict == undecided {
		const moments = 16
		for i := range moments {
			time := s.end * float64(i+1) / moments
			s.improve(roughShare, time, time, trialBudget/moments)
		}
		s.polish(s.end/moments, share)
		verdict = s.improve(share, 0, s.end, provingBudget)
	}
	if verdict == undecided {
		share = roughShare / 8
		verdict = s.improve(share, 0, s.end, provingBudget)
	}
	if verdict == undecided {
		share = roughShare
		verdict = s.improve(share, 0, s.end, 3*s.budget)
	}
	if s.best.verdict == feasible && s.best.distance < 2*s.rounding && s.touches(s.end) {
		return 0
	}
	proved := s.best.distance * (1 - share)
	s.polish(math.Sqrt(s.best.distance*s.size)/s.speed/8, tolerance.SoughtDistance)
	if verdict == undecided {
		s.best.verdict = undecided
		return 0
	}
	return proved
}

// polish looks for a local minimum about the best time, by a pattern search that starts with a step.
func (s *approachSearch) polish(step, share float64) {
	if s.best.distance < s.rounding {
		return
	}
	for coarser := roughShare / 8; coarser > share/8; coarser /= 8 {
		s.improve(max(share, coarser), s.best.time, s.best.time, trialBudget/2)
	}
	budget := s.cells + trialBudget
	for s.end > 0 && s.cells < budget && step*s.speed > share*s.best.distance && s.best.distance >= s.rounding {
		known := s.best
		for _, time := range [2]float64{max(0, known.time-step), min(s.end, known.time+step)} {
			if time != known.time && s.best == known {
				s.improve(share, time, time, trialBudget/4)
			}
		}
		if s.best == known {
			step /= 2
		}
	}
}

// touches looks for the first contact up to a time.
func (s *approachSearch) touches(until float64) bool {
	touch, err := s.earliest(s.ctx, s.near(s.rounding), 0, until)
	s.err = cmp.Or(s.err, err)
	if touch.verdict != infeasible {
		s.best = result{verdict: touch.verdict, time: touch.time, point: touch.point}
	}
	return touch.verdict != infeasible
}

// improve looks between two times for the nearest points, if they beat the best by a share of its distance.
func (s *approachSearch) improve(share, from, to float64, budget int) verdict {
	q := query{depth: s.epsilon, shrink: share}
	q.tighten(cmp.Or(s.best.distance, s.limit/(1-share)))
	found, err := s.search(s.ctx, q, from, to, budget)
	s.err = cmp.Or(s.err, err)
	if found.witnessed {
		s.best = witnessed(found.time, found.point, max(found.distance, s.epsilon))
	}
	return found.verdict
}
