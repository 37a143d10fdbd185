package draco

import "math"

// The methods of prediction.
const (
	predictNothing        = -2
	predictPrevious       = 0
	predictParallelogram  = 1
	predictParallelograms = 4
	predictTexture        = 5
	predictNormal         = 6
)

// The ways to apply a correction to a prediction.
const (
	transformWrap       = 1
	transformOctahedron = 3
)

// prediction turns an attribute's corrections into its values, in place and in order.
type prediction struct {
	*decoder
	order  *traversal
	values []int32
	width  int
}

// predictor sets guess, which comes as zeros, for value i. If it cannot, the value before serves.
type predictor func(i int, guess []int32) bool

func (p *prediction) value(i int) []int32 { return p.values[i*p.width : (i+1)*p.width] }

func (p *prediction) undo(method, transform int) {
	var predict predictor
	switch {
	case method == predictPrevious || p.order == nil:
	case method == predictParallelogram:
		predict = func(i int, guess []int32) bool { return p.addParallelogram(i, p.order.corners[i], guess) }
	case method == predictParallelograms:
		predict = p.parallelograms()
	case method == predictTexture && p.width == 2:
		predict = p.texture()
	case method != predictNormal || transform != transformOctahedron:
		unsupported("the prediction", method)
	}
	var correct func(value, guess []int32)
	if transform == transformWrap {
		correct = p.wrap()
	} else {
		o := octahedron(p.int32() / 2)
		p.int32() // the centre, which follows from the size
		correct = o.correct
		if method == predictNormal && p.order != nil {
			predict = p.normal(o)
		}
	}
	guess := make([]int32, p.width)
	for i := range len(p.values) / p.width {
		p.poll()
		clear(guess)
		if (predict == nil || !predict(i, guess)) && i > 0 {
			copy(guess, p.value(i-1))
		}
		correct(p.value(i), guess)
	}
}

// wrap reads the range of the values, around which corrections wrap.
func (p *prediction) wrap() func(value, guess []int32) {
	least, most := p.int32(), p.int32()
	return func(value, guess []int32) {
		for k := range value {
			value[k] += min(max(guess[k], least), most)
			if value[k] > most {
				value[k] -= most - least + 1
			} else if value[k] < least {
				value[k] += most - least + 1
			}
		}
	}
}

// across returns the values of the triangle opposite corner c, and whether all come before value i.
func (p *prediction) across(i int, c int32) (tip, a, b int, known bool) {
	c = p.order.opposite[c]
	if c == none {
		return 0, 0, 0, false
	}
	tip, a, b = p.order.valueAt(c), p.order.valueAt(next(c)), p.order.valueAt(previous(c))
	return tip, a, b, max(tip, a, b) < i
}

// addParallelogram adds to sum what completes the triangle opposite c (Touma and Gotsman 1998).
func (p *prediction) addParallelogram(i int, c int32, sum []int32) bool {
	tip, a, b, known := p.across(i, c)
	for k := 0; known && k < p.width; k++ {
		sum[k] += p.value(a)[k] + p.value(b)[k] - p.value(tip)[k]
	}
	return known
}

// parallelograms takes the mean of up to four about the vertex, without those that cross a crease.
func (p *prediction) parallelograms() predictor {
	var creases [4]*flags // by the number of parallelograms
	for i := range creases {
		if p.varint() > 0 {
			creases[i] = p.flags()
		}
	}
	return func(i int, guess []int32) bool {
		corners := make([]int32, 0, len(creases))
		for c := range p.order.around(p.order.corners[i]) {
			if _, _, _, known := p.across(i, c); known {
				corners = append(corners, c)
			}
			if len(corners) == len(creases) {
				break
			}
		}
		used := int32(0)
		for _, c := range corners {
			if !creases[len(corners)-1].next() {
				p.addParallelogram(i, c, guess)
				used++
			}
		}
		for k := range guess {
			guess[k] /= max(used, 1)
		}
		return used > 0
	}
}

// vector is a quantized position. Predictions must repeat the encoder's integer arithmetic exactly.
type vector [3]int64

func (v vector) minus(w vector) vector { return vector{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }
func (v vector) dot(w vector) int64    { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }
func (v vector) manhattan() int64      { return abs(v[0]) + abs(v[1]) + abs(v[2]) }

func (v vector) scaled(times, over int64) vector {
	return vector{v[0] * times / over, v[1] * times / over, v[2] * times / over}
}

func abs[N int32 | int64](n N) N { return max(n, -n) }

func (p *prediction) position(c int32) vector {
	v := p.positions.stored[3*p.positions.valueOf[p.Corners[c]]:]
	return vector{int64(v[0]), int64(v[1]), int64(v[2])}
}

// texture predicts the UV that makes a triangle of the texture similar to the one in space. Flags
// tell on which side of the known edge it lies; they are stored last first.
func (p *prediction) texture() predictor {
	count := int(p.int32())
	require(count >= 0 && count <= len(p.values))
	sides, same := p.ints(count), p.flags()
	side := int32(1)
	for i := range sides {
		if !same.next() {
			side = -side
		}
		sides[i] = side
	}
	return func(i int, guess []int32) bool {
		c := p.order.corners[i]
		a, b := p.order.valueAt(next(c)), p.order.valueAt(previous(c))
		if a >= i {
			return false
		}
		copy(guess, p.value(a))
		u, v := int64(p.value(b)[0]-guess[0]), int64(p.value(b)[1]-guess[1])
		origin := p.position(next(c))
		edge, tip := p.position(previous(c)).minus(origin), p.position(c).minus(origin)
		squared := edge.dot(edge)
		if b >= i || u == 0 && v == 0 || squared == 0 {
			return true
		}
		along := edge.dot(tip)
		height := tip.minus(edge.scaled(along, squared))
		aside := int64(pop(&sides)) * squareRoot(uint64(height.dot(height))*uint64(squared))
		guess[0] = int32((int64(guess[0])*squared + along*u + aside*v) / squared)
		guess[1] = int32((int64(guess[1])*squared + along*v - aside*u) / squared)
		return true
	}
}

// squareRoot rounds down.
func squareRoot(n uint64) int64 {
	root := min(uint64(math.Sqrt(float64(n)))+1, math.MaxUint32)
	for root*root > n {
		root--
	}
	return int64(root)
}
