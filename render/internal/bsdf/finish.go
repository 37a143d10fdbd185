package bsdf

import (
	"math"
	"math/bits"
	"sync"

	"github.com/hewn3d/hewn/geom"
)

// steps is the number of intervals in a table over the square root of the viewing cosine.
const steps = 24

// table is a function of the viewing cosine, finest at grazing angles.
type table [steps + 1]float64

func (t *table) at(cos float64) float64 {
	x := math.Sqrt(cos) * steps
	i := min(int(x), steps-1)
	return t[i] + (t[i+1]-t[i])*(x-float64(i))
}

// Finish is a roughness and an index of refraction, with how much light such facets return after one
// bounce. The rest would bounce again among the facets, and is made up by scaling, as Turquin does.
type Finish struct {
	facets ggx
	ior    float64
	// mirror is the albedo of perfectly reflecting facets, and edge the part under Schlick's weight.
	mirror, edge table
	// glass is what is reflected or transmitted, seen from outside and from inside.
	glass [2]table
}

// smoothest is the alpha below which a surface is a perfect mirror.
const smoothest = 1e-3

// Finishes makes each finish once. The zero value is ready, and safe for concurrent use.
type Finishes struct {
	mutex sync.Mutex
	made  map[finishKey]*Finish
}

type finishKey struct {
	roughness, ior float64
	clear          bool
}

// get returns a finish. Only a clear one has the tables for glass.
func (f *Finishes) get(key finishKey) *Finish {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.made == nil {
		f.made = map[finishKey]*Finish{}
	}
	if f.made[key] == nil {
		f.made[key] = newFinish(key)
	}
	return f.made[key]
}

func newFinish(key finishKey) *Finish {
	f := &Finish{facets: ggx(key.roughness * key.roughness), ior: key.ior}
	count := 512
	if f.facets < smoothest {
		f.facets, count = 0, 1
	}
	for i := range steps + 1 {
		cos := max(leastCosine, float64(i*i)/(steps*steps))
		out := geom.V(math.Sqrt(1-cos*cos), 0, cos)
		hidden := 1 + f.facets.lambda(cos)
		// leaving is the share of light that goes to one side of the surface without meeting a facet.
		leaving := func(cos float64) float64 {
			if cos <= 0 {
				return 0
			}
			return hidden / (hidden + f.facets.lambda(cos)) / float64(count)
		}
		for n := range count {
			u := geom.V2((float64(n)+0.5)/float64(count), (float64(bits.Reverse16(uint16(n)))+64)/(1<<16))
			facet := f.facets.visibleNormal(out, u)
			reflected := leaving(reflect(out, facet).Z)
			f.mirror[i] += reflected
			f.edge[i] += reflected * grazing(out.Dot(facet))
			if key.clear {
				for side, eta := range [2]float64{f.ior, 1 / f.ior} {
					share := Fresnel(out.Dot(facet), eta)
					f.glass[side][i] += share*reflected + (1-share)*leaving(-Refract(out, facet, eta).Z)
				}
			}
		}
	}
	return f
}
