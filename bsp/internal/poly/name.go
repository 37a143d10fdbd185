package poly

import (
	"math/bits"
	"sync"

	"github.com/hewn3d/hewn/geom"
)

// Name is a 124-bit hash of an exact point, line or plane that does not depend on how it was given:
// the same line has the same name whichever two planes meet in it. It is made by doing the exact
// arithmetic modulo a prime, and taking ratios, which cancel the scale of homogeneous coordinates.
type Name [2]uint64

// prime is an arbitrary one of 62 bits. One near a power of two would confuse numbers that models hold.
const (
	prime        = 0x3a5c91e7d4b82f07
	primeInverse = 0x53f98a6b3f1c0eb7 // modulo 2^64
)

// residue is a number modulo prime, times 2^64 (Montgomery's form).
type residue uint64

func (a residue) minus(b residue) residue {
	if a < b {
		return a + prime - b
	}
	return a - b
}

func (a residue) plus(b residue) residue { return a.minus(prime - b) }

func (a residue) times(b residue) residue {
	high, low := bits.Mul64(uint64(a), uint64(b))
	excess, _ := bits.Mul64(low*primeInverse, prime)
	return residue(high).minus(residue(excess))
}

const one residue = 1 << 64 % prime

func (a residue) inverse() residue {
	result := one
	for e := uint64(prime - 2); e != 0; e >>= 1 {
		if e&1 != 0 {
			result = result.times(a)
		}
		a = a.times(a)
	}
	return result
}

// powersOfTwo has, for each exponent of a float64 from -1074 up, the factor that turns a mantissa
// into the residue of the number.
var powersOfTwo = sync.OnceValue(func() *[2100]residue {
	var powers [2100]residue
	power, half := residue(1<<128%prime), one.plus(one).inverse()
	for range 1074 {
		power = power.times(half)
	}
	for i := range powers {
		powers[i], power = power, power.plus(power)
	}
	return &powers
})

// residues is [integers] modulo the prime.
type residues [4]residue

func residuesOf(v geom.Vec3, last float64) (r residues) {
	powers := powersOfTwo()
	for i, x := range [4]float64{v.X, v.Y, v.Z, last} {
		m, e := dyadic(x)
		if m < 0 {
			m += prime
		}
		r[i] = residue(m).times(powers[e+1074])
	}
	return r
}

func minorsOf(p, q residues) (minors [6]residue) {
	for i, c := range columnPairs {
		minors[i] = p[c[0]].times(q[c[1]]).minus(p[c[1]].times(q[c[0]]))
	}
	return minors
}

func meetResidues(p, q, r residues) (z residues) {
	minors := minorsOf(p, q)
	for i, c := range cofactors {
		z[i] = r[c[0][0]].times(minors[c[0][1]]).minus(r[c[1][0]].times(minors[c[1][1]])).
			plus(r[c[2][0]].times(minors[c[2][1]]))
		if i&1 == 1 {
			z[i] = residue(0).minus(z[i])
		}
	}
	return z
}

// Namer names many things at once, which is far cheaper than one at a time. The zero value is ready.
// It is not safe for concurrent use.
type Namer struct {
	planes map[*Plane]residues
	queue  [][3]residue // two numerators and their denominator
	names  []Name
}

func (n *Namer) residues(p *Plane) residues {
	if !p.through {
		return residuesOf(p.given[0], -p.given[1].X)
	}
	r, ok := n.planes[p]
	if !ok {
		r = meetResidues(residuesOf(p.given[0], 1), residuesOf(p.given[1], 1), residuesOf(p.given[2], 1))
		if n.planes == nil {
			n.planes = map[*Plane]residues{}
		}
		n.planes[p] = r
	}
	return r
}

// add queues three polynomials in the coordinates, taken at arbitrary places.
func (n *Namer) add(coordinates []residue) {
	var sums [3]residue
	for i, x := range [3]residue{0x1b873593cc9e2d51, 0x2545f4914f6cdd1d, 0x1e3779b97f4a7c15} {
		for _, c := range coordinates {
			sums[i] = sums[i].times(x).plus(c)
		}
	}
	if sums[2] == 0 {
		sums[2] = one
	}
	n.queue = append(n.queue, sums)
}

// AddPlane queues a plane. Which way it faces does not change its name.
func (n *Namer) AddPlane(p *Plane) {
	r := n.residues(p)
	n.add(r[:])
}

// AddLine queues the line in which two planes cross.
func (n *Namer) AddLine(p, q *Plane) {
	minors := minorsOf(n.residues(p), n.residues(q))
	n.add(minors[:])
}

// AddVertex queues a vertex.
func (n *Namer) AddVertex(v *Vertex) {
	var r residues
	if v.IsExact() {
		r = residuesOf(v.At, 1)
	} else {
		r = meetResidues(n.residues(v.planes[0]), n.residues(v.planes[1]), n.residues(v.planes[2]))
	}
	n.add(r[:])
}

// Names empties the queue and returns the names in order. They are valid until the next call.
func (n *Namer) Names() []Name {
	// One inversion serves all: each denominator's inverse is that of the product, times the others.
	n.names = n.names[:0]
	product := one
	for _, q := range n.queue {
		n.names = append(n.names, Name{uint64(product)})
		product = product.times(q[2])
	}
	inverse := product.inverse()
	for i := len(n.queue) - 1; i >= 0; i-- {
		q := n.queue[i]
		own := inverse.times(residue(n.names[i][0]))
		n.names[i] = Name{uint64(q[0].times(own)), uint64(q[1].times(own))}
		inverse = inverse.times(q[2])
	}
	n.queue = n.queue[:0]
	clear(n.planes)
	return n.names
}
