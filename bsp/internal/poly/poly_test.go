package poly

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

type rationals [4]*big.Rat

func rat(x float64) *big.Rat     { return new(big.Rat).SetFloat64(x) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// rationalPlane returns a, b, c and d of ax + by + cz = d.
func rationalPlane(p *Plane) (r rationals) {
	g := p.given
	if !p.through {
		return rationals{rat(g[0].X), rat(g[0].Y), rat(g[0].Z), rat(g[1].X)}
	}
	side := func(to, axis int) *big.Rat { return sub(rat(g[to].At(axis%3)), rat(g[0].At(axis%3))) }
	r[3] = rat(0)
	for i := range 3 {
		r[i] = sub(mul(side(1, i+1), side(2, i+2)), mul(side(1, i+2), side(2, i+1)))
		r[3].Add(r[3], mul(r[i], rat(g[0].At(i))))
	}
	return r
}

// solve finds where three planes meet, by elimination.
func solve(rows [3]rationals) (point [3]*big.Rat, ok bool) {
	for i := range rows {
		for j := i + 1; j < 3 && rows[i][i].Sign() == 0; j++ {
			rows[i], rows[j] = rows[j], rows[i]
		}
		if rows[i][i].Sign() == 0 {
			return point, false
		}
		for j := range rows {
			factor := new(big.Rat).Quo(rows[j][i], rows[i][i])
			for k := 0; k < 4 && j != i; k++ {
				rows[j][k] = sub(rows[j][k], mul(factor, rows[i][k]))
			}
		}
	}
	for i, row := range rows {
		point[i] = new(big.Rat).Quo(row[3], row[i])
	}
	return point, true
}

// awkwardPlanes returns planes that share points and lines, or miss doing so by a rounding.
func awkwardPlanes(rng *rand.Rand) (planes []*Plane) {
	step, shift := []float64{1, 0.1, 1e-7, 3e9}[rng.IntN(4)], []float64{0, 0, 1000.3}[rng.IntN(3)]
	point := func() geom.Vec3 {
		at := func() float64 { return (float64(rng.IntN(3)) + shift) * step }
		return geom.V(at(), at(), at())
	}
	for len(planes) < 12 {
		p := PlaneThrough(point(), point(), point())
		if p != nil && rng.IntN(3) == 0 {
			p = NewPlane(geom.Plane{Normal: p.Normal.Scale(3), Offset: 3 * p.Offset})
		}
		if p != nil {
			planes = append(planes, p)
		}
	}
	return planes
}

func TestDecisionsMatchRationals(t *testing.T) {
	rng, zeros := rand.New(rand.NewPCG(1, 1)), 0
	var namer Namer
	for range 40 {
		planes, places, names := awkwardPlanes(rng), map[Name]string{}, map[string]Name{}
		for range 30 {
			p, q, r := planes[rng.IntN(12)], planes[rng.IntN(12)], planes[rng.IntN(12)]
			namer.AddPlane(p)
			namer.AddPlane(q)
			if both := namer.Names(); (both[0] == both[1]) != p.Coincides(q) {
				t.Fatalf("names and Coincides disagree on %v and %v", p.given, q.given)
			}
			point, ok := solve([3]rationals{rationalPlane(p), rationalPlane(q), rationalPlane(r)})
			if !ok {
				continue
			}
			v, text := Meet(p, q, r), ""
			for axis, x := range point {
				if want, _ := x.Float64(); v.Rounded().At(axis) != want || math.Abs(v.At.At(axis)-want) > v.slack {
					t.Fatalf("vertex %v is rounded to %v, want %v", v.At, v.Rounded(), point)
				}
				text += x.String() + " "
			}
			namer.AddVertex(v)
			name := namer.Names()[0]
			if other, seen := names[text]; seen && other != name || places[name] != "" && places[name] != text {
				t.Fatalf("the name of %s is not its own", text)
			}
			places[name], names[text] = text, name
			for _, plane := range planes {
				row := rationalPlane(plane)
				exact, rounded := row[3], row[3]
				for axis, x := range point {
					exact, rounded = sub(exact, mul(row[axis], x)), sub(rounded, mul(row[axis], rat(v.At.At(axis))))
				}
				if plane.Side(v) != -exact.Sign() || plane.PointSide(v.At) != -rounded.Sign() {
					t.Fatalf("%s is put on the wrong side of %v", text, plane.given)
				}
				if exact.Sign() == 0 && plane != p && plane != q && plane != r {
					zeros++
				}
			}
		}
	}
	if zeros < 100 {
		t.Errorf("only %d vertices lay in a fourth plane", zeros)
	}
}

func TestMeasuresOfABox(t *testing.T) {
	cell := BoxCell(geom.Box{Max: geom.V(1, 2, 3)})
	cut := NewPlane(geom.Plane{Normal: geom.V(6, 3, 2), Offset: 6})
	corner, rest := cell.Split(cut)
	got := []float64{cell.Area(), cell.MeanWidth(), corner.Volume(), rest.Volume(), cell.VolumeBehind(cut.Plane)}
	for i, want := range []float64{22, 3, 1, 5, 1} {
		if math.Abs(got[i]-want) > 1e-12 {
			t.Errorf("measure %d is %v, want %v", i, got[i], want)
		}
	}
}
