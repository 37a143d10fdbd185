package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

type ratVec [3]*big.Rat

func rational(v Vec) (r ratVec) {
	for k, x := range v {
		r[k] = new(big.Rat).SetFloat64(x)
	}
	return r
}

func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func (a ratVec) minus(b ratVec) ratVec {
	return ratVec{sub(a[0], b[0]), sub(a[1], b[1]), sub(a[2], b[2])}
}
func (a ratVec) dot(b ratVec) *big.Rat {
	return add(mul(a[0], b[0]), add(mul(a[1], b[1]), mul(a[2], b[2])))
}

func (a ratVec) cross(b ratVec) (c ratVec) {
	for k := range 3 {
		i, j := (k+1)%3, (k+2)%3
		c[k] = sub(mul(a[i], b[j]), mul(a[j], b[i]))
	}
	return c
}

type ratPlane struct{ origin, normal ratVec }

func (p ratPlane) height(q ratVec) *big.Rat { return p.normal.dot(q.minus(p.origin)) }

// pierce returns where the line through a point along a direction meets p, if it does.
func (p ratPlane) pierce(from, along ratVec) (at ratVec, ok bool) {
	slope := p.normal.dot(along)
	if slope.Sign() == 0 {
		return at, false
	}
	t := new(big.Rat).Quo(p.height(from), slope)
	return from.minus(ratVec{mul(t, along[0]), mul(t, along[1]), mul(t, along[2])}), true
}

// nearLattice returns points of a coarse lattice, some a cell or two off, so that ties and near ties abound.
func nearLattice(rng *rand.Rand, step float64, nudge int) (v Vec) {
	for k := range v {
		v[k] = step*float64(rng.IntN(5)-2) + float64(rng.IntN(2*nudge+1)-nudge)
	}
	return v
}

func TestAgreesWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var s Space
	ties := 0
	for round := range 120 {
		step, nudge := []float64{1, 1 << (Bits - 1), 1<<(Bits-1) - 12345, 3e9}[round%4], []int{0, 0, 1, 1 << 20, 0}[round%5]
		s.Reset()
		var planes []ratPlane
		for len(planes) < 6 {
			a, b, c := nearLattice(rng, step, nudge), nearLattice(rng, step, nudge), nearLattice(rng, step, nudge)
			p := ratPlane{rational(a), rational(b).minus(rational(a)).cross(rational(c).minus(rational(a)))}
			if flat := p.normal.dot(p.normal).Sign() == 0; flat != Collinear(&a, &b, &c) {
				t.Fatalf("Collinear(%v, %v, %v) is wrong", a, b, c)
			} else if !flat {
				s.AddPlane(&a, &b, &c)
				planes = append(planes, p)
			}
		}
		var points []ratVec
		for len(points) < 14 {
			u, v, order := nearLattice(rng, step, nudge), nearLattice(rng, step, nudge), rng.Perm(6)
			p, q, r := planes[order[0]], planes[order[1]], planes[order[2]]
			switch len(points) % 3 {
			case 0:
				s.AddPoint(&u)
				points = append(points, rational(u))
			case 1:
				if p.height(rational(u)).Sign()*p.height(rational(v)).Sign() < 0 {
					at, _ := p.pierce(rational(u), rational(v).minus(rational(u)))
					s.AddEdgePlane(&u, &v, int32(order[0]))
					points = append(points, at)
				}
			default:
				line := p.normal.cross(q.normal)
				at, ok := q.pierce(p.origin, line.cross(p.normal))
				if ok {
					at, ok = r.pierce(at, line)
				}
				if ok && at.dot(at).Cmp(new(big.Rat).SetFloat64(math.Ldexp(1, 2*Bits+1))) < 0 {
					s.AddThreePlanes(int32(order[0]), int32(order[1]), int32(order[2]))
					points = append(points, at)
				} else {
					s.AddPoint(&u)
					points = append(points, rational(u))
				}
			}
		}
		for i, p := range points {
			for k, x := range rational(*s.At(int32(i))) {
				if off := sub(p[k], x); off.Cmp(big.NewRat(-1, 2)) < 0 || off.Cmp(big.NewRat(1, 2)) >= 0 {
					t.Fatalf("round %d: point %d is rounded by %v", round, i, off)
				}
			}
			for k, plane := range planes {
				want := plane.height(p).Sign()
				if got := s.Side(int32(k), int32(i)); got != want {
					t.Fatalf("round %d: point %d is on side %d of plane %d, not %d", round, i, want, k, got)
				}
				ties += 1 - want*want
			}
			for k, q := range points[:i] {
				want := p[1].Cmp(q[1])
				if want == 0 {
					want = p[2].Cmp(q[2])
				}
				if got := s.Compare(int32(i), int32(k), 1, 2); got != want {
					t.Fatalf("round %d: points %d and %d compare as %d, not %d", round, i, k, want, got)
				}
			}
		}
	}
	if ties < 1000 {
		t.Errorf("only %d ties were tried", ties)
	}
}
