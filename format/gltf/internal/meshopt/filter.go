package meshopt

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/hewn3d/hewn/internal/input"
)

// unfilter turns each element from the form that compresses well into the one that its accessor describes.
func unfilter(data []byte, stride int, name string) error {
	var filter func(v [4]int32, size int) [4]float64
	switch {
	case name == "" || name == "NONE":
		return nil
	case name == "EXPONENTIAL" && stride%4 == 0:
		for word := range slices.Chunk(data, 4) {
			v := int32(get(word))
			put(word, math.Float32bits(float32(math.Ldexp(float64(v<<8>>8), int(v>>24)))))
		}
		return nil
	case name == "OCTAHEDRAL" && (stride == 4 || stride == 8):
		filter = octahedral
	case name == "COLOR" && (stride == 4 || stride == 8):
		filter = color
	case name == "QUATERNION" && stride == 8:
		filter = quaternion
	default:
		return fmt.Errorf("there is no meshopt filter %s for elements of %d bytes", input.Quote(name), stride)
	}
	size := stride / 4
	spare := 32 - 8*size
	for element := range slices.Chunk(data, stride) {
		var v [4]int32
		for k := range v {
			v[k] = int32(get(element[k*size:][:size])) << spare >> spare
		}
		for k, x := range filter(v, size) {
			put(element[k*size:][:size], uint32(int32(math.Round(x))))
		}
	}
	return nil
}

// octahedral takes a place on the unfolded octahedron, and its radius, to a direction.
func octahedral(v [4]int32, size int) [4]float64 {
	x, y := float64(v[0]), float64(v[1])
	z := float64(v[2]) - math.Abs(x) - math.Abs(y)
	x -= math.Copysign(max(-z, 0), x)
	y -= math.Copysign(max(-z, 0), y)
	scale := float64(int(1)<<(8*size-1)-1) / math.Sqrt(x*x+y*y+z*z)
	return [4]float64{x * scale, y * scale, z * scale, float64(v[3])}
}

// quaternion restores the largest component. The fourth number holds its index and the scale of the others.
func quaternion(v [4]int32, _ int) (q [4]float64) {
	largest, rest := int(v[3]&3), 1.0
	for k := range 3 {
		x := float64(v[k]) / float64(v[3]|3) / math.Sqrt2
		rest -= x * x
		q[(largest+1+k)%4] = x * math.MaxInt16
	}
	q[largest] = math.Sqrt(max(rest, 0)) * math.MaxInt16
	return q
}

// color takes YCoCg to RGB. The highest bit of the alpha marks the scale.
func color(v [4]int32, size int) [4]float64 {
	full := int32(1)<<(8*size) - 1
	y, orange, green, alpha := v[0]&full, v[1], v[2], v[3]&full
	white := int32(1)<<bits.Len32(uint32(alpha)) - 1
	alpha = alpha<<1&white | alpha&1
	scale := float64(full) / float64(white)
	return [4]float64{float64(y+orange-green) * scale, float64(y+green) * scale, float64(y-orange-green) * scale, float64(alpha) * scale}
}
