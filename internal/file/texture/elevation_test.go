package texture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

type tags map[uint16][]float64

// geoTIFF returns an image of 2 by 2 pixels, in which -99 means no data. All its numeric fields are doubles.
func geoTIFF(order binary.ByteOrder, samples any, more tags) string {
	add := func(data []byte, values ...any) []byte {
		for _, v := range values {
			data, _ = binary.Append(data, order, v)
		}
		return data
	}
	body := add(nil, samples)
	all := tags{256: {2}, 257: {2}, 258: {32}, 273: {8}, 279: {float64(len(body))}, 339: {3}, 33550: {30, 20, 0}}
	maps.Copy(all, more)
	entries := add(nil, uint16(len(all)+1), [2]uint16{42113, 2}, uint32(4), []byte("-99\x00"))
	for tag, values := range all {
		entries = add(entries, [2]uint16{tag, 12}, uint32(len(values)), uint32(8+len(body)))
		body = add(body, values)
	}
	mark := map[binary.ByteOrder]string{binary.LittleEndian: "II", binary.BigEndian: "MM"}[order]
	return string(add([]byte(mark), uint16(42), uint32(8+len(body)), body, entries))
}

// elevations each hold -10 and 30 above 0 and a void.
func elevations() map[string]string {
	little, big := binary.LittleEndian, binary.BigEndian
	var deflated bytes.Buffer
	w := zlib.NewWriter(&deflated)
	_ = binary.Write(w, little, []int16{-10, 40, 0, -99})
	_ = w.Close()
	return map[string]string{
		"float":       geoTIFF(little, []float32{-10, 30, 0, -99}, nil),
		"double":      geoTIFF(big, []float64{-10, 30, 0, math.NaN()}, tags{258: {64}}),
		"differences": geoTIFF(little, deflated.Bytes(), tags{258: {16}, 339: {2}, 259: {8}, 317: {2}}),
		"byte planes": geoTIFF(little, []byte("\xc1\x80\xdf\xd0\x10\x00\x00\x00\x00\xc2\x3e\xc6\x3a\x00\x00\x00"), tags{317: {3}}),
		"runs":        geoTIFF(little, []int8{2, -10, 30, 0, -3, -99}, tags{258: {8}, 339: {2}, 259: {32773}}),
		"two bands":   geoTIFF(big, []int32{-10, 1, 30, 1, 0, 1, -99, 1}, tags{339: {2}, 277: {2}}),
		"tiles":       geoTIFF(big, []int8{30, -99, 5, -10, 0, 5}, tags{258: {8}, 339: {2}, 322: {1}, 323: {3}, 324: {11, 8}, 325: {3, 3}}),
	}
}

func TestElevation(t *testing.T) {
	for name, content := range elevations() {
		file, warnings := meshtest.Open(t, content, input.Limits{}, nil)
		picture, err := Decode(file)
		e, ok := picture.(*Elevation)
		if !ok || !slices.Equal(e.Pix, []byte{0, 0, 255, 255, 64, 0, 0, 0}) || e.Size != geom.V(30, 20, 40) {
			t.Errorf("%s: got %v, %v", name, picture, err)
		}
		if said := strings.Join(*warnings, ""); !strings.Contains(said, "from -10 to 30") || !strings.Contains(said, "1 of 4 pixels") {
			t.Errorf("%s: the warnings are %q", name, said)
		}
	}
}

func TestDegreesBecomeMetres(t *testing.T) {
	place := tags{33550: {1, 1, 0}, 33922: {0, 0, 0, 5, 61, 0}, 34735: {1, 1, 0, 1, 1024, 0, 1, 2}}
	file, _ := meshtest.Open(t, geoTIFF(binary.BigEndian, []float32{0, 1, 2, 3}, place), input.Limits{}, nil)
	picture, err := Decode(file)
	if e, ok := picture.(*Elevation); !ok || e.Size.Sub(geom.V(55_600, 111_200, 3)).Len() > 10 {
		t.Errorf("got %v, %v", picture, err)
	}
}

func TestElevationFaults(t *testing.T) {
	for want, more := range map[string]tags{
		"cut short": {279: {15}}, "compression 50000": {259: {50000}}, "16 bits": {258: {16}}, "over the limit": {256: {1e9}}, "none of the pixels": nil,
	} {
		file, _ := meshtest.Open(t, geoTIFF(binary.BigEndian, []float32{-99, -99, -99, -99}, more), input.Limits{}, nil)
		if _, err := Decode(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, not %q", err, want)
		}
	}
}
