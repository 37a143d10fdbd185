// Package draco decodes triangle meshes in version 2.2 of the Draco bitstream, which glTF embeds.
//
//   - stream.go: numbers, bits, and symbols coded by asymmetric numeral systems (Duda 2013).
//   - edgebreaker.go: connectivity, by Edgebreaker (Rossignac 1999) run backwards (Isenburg and Snoeyink 2001).
//   - corners.go: the corner table, its seams, and the orders in which vertices are stored.
//   - attribute.go: the values at the points, and their quantization.
//   - predict.go, normals.go: what is predicted of each value from those before it.
package draco

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// Mesh is a decoded mesh.
type Mesh struct {
	// Points is the number of distinct sets of attribute values.
	Points int
	// Corners holds three points for each triangle.
	Corners []int32
	// Attributes are listed by their unique IDs.
	Attributes map[int]*Attribute
}

type decoder struct {
	stream
	Mesh
	poller input.Poller

	// Only Edgebreaker has these: the table of the positions, and one for each other set of seams.
	table *cornerTable
	seams []*cornerTable

	positions *Attribute
}

// failure is the panic by which decoding stops.
type failure struct{ error }

var errDamaged = errors.New("the Draco data is damaged or cut short")

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func require(holds bool) {
	if !holds {
		panic(failure{errDamaged})
	}
}

func unsupported(what string, number int) {
	check(fmt.Errorf("the Draco data has %s %d, which is not supported; compress it again with a current Draco", what, number))
}

// Decode decodes data, which is part of file and counts against its limits.
func Decode(file *input.File, data []byte) (mesh *Mesh, err error) {
	// Nearly every index derives from the data, so one that is out of range means damage.
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.error
		case runtime.Error:
			err = errDamaged
		default:
			panic(cause)
		}
	}()
	const triangleMesh, hasMetadata = 1, 1 << 15
	d := &decoder{stream: stream{file: file, data: data}}
	require(string(d.bytes(5)) == "DRACO")
	major, minor := d.byte(), d.byte()
	kind, method := d.byte(), d.byte()
	if kind != triangleMesh {
		return nil, errors.New("the Draco data holds no triangles")
	}
	if major != 2 || minor != 2 {
		return nil, fmt.Errorf("the Draco data has version %d.%d, but glTF takes 2.2; compress it again", major, minor)
	}
	if d.unsigned(2)&hasMetadata != 0 {
		d.skipMetadata()
	}
	switch method {
	case 0:
		d.sequential()
	case 1:
		d.edgebreaker()
	default:
		unsupported("the method", method)
	}
	d.attributes()
	return &d.Mesh, nil
}

func (d *decoder) poll() { check(d.poller.Err(d.file)) }

// count reads a number of things that the limit on triangles bounds.
func (d *decoder) count(things string) int {
	n := d.varint()
	check(meshio.CheckCount(d.file, things, int64(n)))
	return n
}

func (d *decoder) skipMetadata() {
	for range d.varint() {
		d.varint() // the attribute that it describes
		d.skipEntries()
	}
	d.skipEntries()
}

// skipEntries passes over a tree of named values.
func (d *decoder) skipEntries() {
	for pending := 0; ; pending-- {
		for range d.varint() {
			d.bytes(d.byte())
			d.bytes(d.varint())
		}
		pending += d.varint()
		if pending == 0 {
			return
		}
		d.bytes(d.byte())
	}
}

// sequential reads connectivity that is a plain list of indices, or of their differences.
func (d *decoder) sequential() {
	corners := 3 * d.count("triangles")
	d.Points = d.count("vertices")
	if d.byte() == 0 {
		d.Corners = d.symbols(corners, 1)
		last := int32(0)
		for i, v := range d.Corners {
			last += (v >> 1) * (1 - 2*(v&1))
			d.Corners[i] = last
		}
	} else {
		require(corners <= len(d.data))
		d.Corners = d.ints(corners)
		for i := range d.Corners {
			switch {
			case d.Points < 1<<8:
				d.Corners[i] = int32(d.byte())
			case d.Points < 1<<16:
				d.Corners[i] = int32(d.unsigned(2))
			case d.Points < 1<<21:
				d.Corners[i] = int32(d.varint())
			default:
				d.Corners[i] = d.int32()
			}
		}
	}
	for _, point := range d.Corners {
		require(point >= 0 && int(point) < d.Points)
	}
}
