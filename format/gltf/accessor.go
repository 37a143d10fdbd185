package gltf

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"net/url"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// resource returns what a URI holds or names. It never reaches the network.
func (r *reader) resource(uri string) (*input.File, error) {
	if kind, content, ok := strings.Cut(uri, ","); ok && strings.HasPrefix(kind, "data:") {
		if !strings.HasSuffix(kind, ";base64") {
			text, err := url.PathUnescape(content)
			return r.file.Part("data", []byte(text)), err
		}
		data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(content, "=\r\n"))
		return r.file.Part("data", data), err
	}
	if name, ok := strings.CutPrefix(uri, "file://"); ok {
		uri = name
	} else if strings.Contains(uri, "://") {
		return nil, fmt.Errorf("%s is on the network; download it and refer to the file", input.Quote(uri))
	}
	if name, err := url.PathUnescape(uri); err == nil && name != uri {
		if file, err := r.file.OpenAsset(name); !errors.Is(err, fs.ErrNotExist) {
			return file, err
		}
	}
	return r.file.OpenAsset(uri)
}

func (r *reader) buffer(index int) ([]byte, error) {
	return remember(r.buffers, index, func() ([]byte, error) {
		b, err := entry(r.Buffers, index, "buffer")
		if err != nil {
			return nil, err
		}
		if b.URI == "" {
			return r.chunk, nil
		}
		file, err := r.resource(b.URI)
		if err != nil {
			return nil, fmt.Errorf("buffer %d: %w", index, err)
		}
		if file.Path() == "" || !r.counted[file.Path()] {
			r.stored, r.counted[file.Path()] = r.stored+int64(len(file.Data)), true
		}
		return file.Data, nil
	})
}

func (r *reader) view(index int) (data []byte, stride int64, err error) {
	v, err := entry(r.BufferViews, index, "buffer view")
	if err != nil {
		return nil, 0, err
	}
	if packed := cmp.Or(v.Extensions.Meshopt, v.Extensions.KhronosMeshopt); packed != nil {
		data, err = r.expandView(index, packed)
	} else {
		data, err = r.slice(index, v.Buffer, v.ByteOffset, v.ByteLength)
	}
	return data, v.ByteStride, err
}

// slice returns the part of a buffer that a view names.
func (r *reader) slice(view, buffer int, offset, length int64) ([]byte, error) {
	data, err := r.buffer(buffer)
	if err != nil {
		return nil, err
	}
	if size := int64(len(data)); offset < 0 || length < 0 || length > size-offset {
		return nil, fmt.Errorf("buffer view %d does not fit in the %d bytes of buffer %d, which may have been cut short", view, size, buffer)
	}
	return data[offset : offset+length], nil
}

// array is an accessor whose every element is known to be there. It is decoded as it is used, since
// many meshes may each take a little from one large array.
type array struct {
	data         []byte // empty where all is zero
	count, width int
	stride, size int // in bytes, of an element and of a component
	kind         int
	normalized   bool

	patched map[int]int // from an index here to one in patches
	patches *array
}

var (
	widths         = map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
	componentSizes = map[int]int{typeInt8: 1, typeUint8: 1, typeInt16: 2, typeUint16: 2, typeUint32: 4, typeFloat32: 4}
)

// array returns an accessor whose elements have at least so many components.
func (r *reader) array(index, width int) (*array, error) {
	a, err := remember(r.arrays, index, func() (*array, error) {
		source, err := entry(r.Accessors, index, "accessor")
		if err != nil {
			return nil, err
		}
		a, err := r.locate(*source)
		if err == nil && source.Sparse != nil {
			err = r.patch(a, *source)
		}
		if err != nil {
			return nil, fmt.Errorf("accessor %d: %w", index, err)
		}
		return a, nil
	})
	if err == nil && a.width < width {
		return nil, fmt.Errorf("accessor %d has %d components, but needs %d", index, a.width, width)
	}
	return a, err
}

func (r *reader) locate(source accessor) (*array, error) {
	a := &array{width: widths[source.Type], size: componentSizes[source.ComponentType], kind: source.ComponentType, normalized: source.Normalized}
	if a.width == 0 || a.size == 0 {
		return nil, fmt.Errorf("the type %s of components %d cannot be used here", input.Quote(source.Type), source.ComponentType)
	}
	if source.Count < 0 {
		return nil, errors.New("the count is negative")
	}
	if err := meshio.CheckCount(r.file, "elements", source.Count/3); err != nil {
		return nil, err
	}
	a.count = int(source.Count)
	if source.BufferView == nil || a.count == 0 {
		return a, nil
	}
	data, stride, err := r.view(*source.BufferView)
	if err != nil {
		return nil, err
	}
	const longestStride = 1 << 16
	element := int64(a.width * a.size)
	if stride == 0 {
		stride = element
	}
	if stride < element || stride > longestStride {
		return nil, fmt.Errorf("the stride of %d bytes does not suit elements of %d", stride, element)
	}
	if source.ByteOffset < 0 || (source.Count-1)*stride+element > int64(len(data))-source.ByteOffset {
		return nil, fmt.Errorf("%d elements do not fit in buffer view %d", source.Count, *source.BufferView)
	}
	a.data, a.stride = data[source.ByteOffset:], int(stride)
	return a, nil
}

// patch lays a sparse accessor's values over a.
func (r *reader) patch(a *array, source accessor) error {
	const bytesPerPatch = 48
	sparse := source.Sparse
	indices, err := r.locate(accessor{span: sparse.Indices.span, ComponentType: sparse.Indices.ComponentType, Count: sparse.Count, Type: "SCALAR"})
	if err != nil {
		return err
	}
	source.span, source.Count = sparse.Values, sparse.Count
	if a.patches, err = r.locate(source); err != nil {
		return err
	}
	if err := r.file.Reserve(bytesPerPatch * sparse.Count); err != nil {
		return err
	}
	a.patched = map[int]int{}
	for i := range indices.count {
		at := indices.at(i, 0)
		if !(at >= 0 && at < float64(a.count)) {
			return fmt.Errorf("a sparse value is for element %g of only %d", at, a.count)
		}
		a.patched[int(at)] = i
	}
	return nil
}

// at returns component k of element i.
func (a *array) at(i, k int) float64 {
	if a.patched != nil {
		if j, ok := a.patched[i]; ok {
			return a.patches.at(j, k)
		}
	}
	if len(a.data) == 0 {
		return 0
	}
	var value, full float64
	switch data := a.data[i*a.stride+k*a.size:]; a.kind {
	case typeFloat32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
	case typeUint32:
		value, full = float64(binary.LittleEndian.Uint32(data)), math.MaxUint32
	case typeUint16:
		value, full = float64(binary.LittleEndian.Uint16(data)), math.MaxUint16
	case typeInt16:
		value, full = float64(int16(binary.LittleEndian.Uint16(data))), math.MaxInt16
	case typeUint8:
		value, full = float64(data[0]), math.MaxUint8
	default:
		value, full = float64(int8(data[0])), math.MaxInt8
	}
	if a.normalized {
		return max(value/full, -1)
	}
	return value
}

func (a *array) vec3(i int) geom.Vec3 { return geom.V(a.at(i, 0), a.at(i, 1), a.at(i, 2)) }

// attribute returns a named array that has at least so many elements, or nil if there is none.
func (r *reader) attribute(attributes map[string]int, name string, width, count int) (*array, error) {
	index, ok := attributes[name]
	if !ok {
		return nil, nil
	}
	a, err := r.array(index, width)
	if err == nil && a.count < count {
		return nil, fmt.Errorf("%s has %d elements, but needs %d", name, a.count, count)
	}
	return a, err
}
