package draco

import "math"

// The types of an attribute's components that glTF has.
const (
	typeInt8 = 1 + iota
	typeUint8
	typeInt16
	typeUint16
	typeInt32
	typeUint32
	typeFloat32 = 9
)

var sizes = map[int]int{typeInt8: 1, typeUint8: 1, typeInt16: 2, typeUint16: 2, typeInt32: 4, typeUint32: 4, typeFloat32: 4}

// The ways to store an attribute.
const (
	codingRaw = iota
	codingInteger
	codingQuantized
	codingOctahedral
)

// Attribute is something that each point has, such as a position.
type Attribute struct {
	// Width is the number of components.
	Width int

	isPosition   bool
	kind, coding int
	stored       []int32 // the integers, or the bits of raw floats
	valueOf      []int32 // by point

	// A quantized component is origin + step × stored.
	origin []float32
	step   float32
}

// At returns component k at a point. Integers are not normalized.
func (a *Attribute) At(point, k int) float64 {
	value := int(a.valueOf[point])
	if a.coding == codingOctahedral {
		return unfold(float64(a.stored[2*value])*float64(a.step)-1, float64(a.stored[2*value+1])*float64(a.step)-1)[k]
	}
	v := a.stored[value*a.Width+k]
	switch {
	case a.coding == codingQuantized:
		return float64(float32(float32(v)*a.step) + a.origin[k])
	case a.kind == typeFloat32:
		return float64(math.Float32frombits(uint32(v)))
	case a.kind == typeInt8:
		return float64(int8(v))
	case a.kind == typeInt16:
		return float64(int16(v))
	case a.kind == typeInt32:
		return float64(v)
	}
	return float64(uint32(v))
}

// group is attributes that are stored in one order.
type group struct {
	order      *traversal // nil for the order of the points
	attributes []*Attribute
}

func (d *decoder) attributes() {
	d.Attributes = map[int]*Attribute{}
	groups := make([]group, d.byte())
	for i := 0; d.table != nil && i < len(groups); i++ {
		table, seams := d.table, d.byte()
		if byCorner := d.byte() != 0; byCorner {
			table = d.seams[seams]
		}
		groups[i].order = d.traverse(table, d.byte())
	}
	for i := range groups {
		groups[i].attributes = d.describe()
	}
	for _, g := range groups {
		count, valueOf := d.Points, d.ints(d.Points)
		if g.order == nil {
			for point := range valueOf {
				valueOf[point] = int32(point)
			}
		} else {
			count = len(g.order.corners)
			for c, point := range d.Corners {
				valueOf[point] = int32(g.order.valueAt(int32(c)))
				require(valueOf[point] != none)
			}
		}
		for _, a := range g.attributes {
			a.valueOf = valueOf
			d.values(a, count, g.order)
			if a.isPosition && d.positions == nil {
				d.positions = a
			}
		}
		for _, a := range g.attributes {
			d.quantization(a)
		}
	}
}

// describe reads what the attributes of a group are.
func (d *decoder) describe() (attributes []*Attribute) {
	for range d.varint() {
		d.reserve(128)
		a := &Attribute{isPosition: d.byte() == 0}
		a.kind = d.byte()
		a.Width = d.byte()
		d.byte() // whether it is normalized, which glTF says too
		if sizes[a.kind] == 0 {
			unsupported("the type of number", a.kind)
		}
		d.Attributes[d.varint()] = a
		attributes = append(attributes, a)
	}
	for _, a := range attributes {
		a.coding = d.byte()
		require(a.Width > 0 && a.coding < codingOctahedral || a.Width == 3 && a.coding == codingOctahedral)
	}
	return attributes
}

func (d *decoder) plain(count, size int) []int32 {
	require(size > 0 && count*size <= len(d.data))
	values := d.ints(count)
	for i := range values {
		values[i] = int32(d.unsigned(size))
	}
	return values
}

// values reads count values of an attribute: most often, as corrections to what is predicted of them.
func (d *decoder) values(a *Attribute, count int, order *traversal) {
	if a.coding == codingRaw {
		a.stored = d.plain(count*a.Width, sizes[a.kind])
		return
	}
	width, wanted := a.Width, transformWrap
	if a.coding == codingOctahedral {
		width, wanted = 2, transformOctahedron
	}
	method := int(int8(d.byte()))
	if method != predictNothing {
		if transform := d.byte(); transform != wanted {
			unsupported("the transform", transform)
		}
	}
	if compressed := d.byte() != 0; compressed {
		a.stored = d.symbols(count*width, width)
	} else {
		a.stored = d.plain(count*width, d.byte())
	}
	if method == predictNothing || wanted == transformWrap {
		for i, v := range a.stored {
			a.stored[i] = int32(uint32(v)>>1) ^ -(v & 1)
		}
	}
	if method != predictNothing {
		p := prediction{decoder: d, order: order, values: a.stored, width: width}
		p.undo(method, wanted)
	}
}

func (d *decoder) quantization(a *Attribute) {
	levels := func() int {
		bits := d.byte()
		require(bits >= 1 && bits <= 30)
		return 1 << bits
	}
	switch a.coding {
	case codingQuantized:
		for range a.Width {
			a.origin = append(a.origin, d.float32())
		}
		extent := d.float32()
		a.step = extent / float32(levels()-1)
	case codingOctahedral:
		a.step = 2 / float32(levels()-2)
	}
}
