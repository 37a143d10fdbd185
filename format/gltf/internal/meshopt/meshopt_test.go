package meshopt

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

func packed[T any](values ...T) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return data
}

func unhex(text string) []byte {
	data, _ := hex.DecodeString(text)
	return data
}

// samples are what meshoptimizer 1.3 makes of some numbers.
var samples = func() (all [4]struct {
	Layout
	data, want []byte
}) {
	var squares []byte
	for i := uint16(1); i < 40; i += 2 {
		squares = append(squares, packed(7, i*i)...)
	}
	indices := packed[uint32](0, 1, 2, 2, 1, 3, 4, 6, 5, 7, 8, 9, 8, 7, 300, 8, 300, 301, 0, 1, 2)
	all[0].Layout, all[0].want = Layout{Count: 20, Stride: 4, Mode: "ATTRIBUTES"}, squares
	all[1] = all[0]
	all[2].Layout, all[2].want = Layout{Count: 21, Stride: 4, Mode: "TRIANGLES"}, indices
	all[3].Layout, all[3].want = Layout{Count: 21, Stride: 4, Mode: "INDICES"}, indices
	for i, text := range []string{
		"a000000700102030405060708090a0b0c0d0e0f0ff000000ffefdfcf050000820888" + strings.Repeat("00", 31) + "07000100",
		"a1ea000102050c051a0938091a750c153211f0113215" + strings.Repeat("00", 19) + "0700010052",
		"e1f010feff2f0efef00cff020202c60400007687566778a9866589689801690000",
		"d10004040002080408020804040202b1090401051e040400000000",
	} {
		all[i].data = unhex(text)
	}
	return all
}()

func TestDecode(t *testing.T) {
	for _, s := range samples {
		file, _ := meshtest.Open(t, "", input.Limits{}, nil)
		if got, err := Decode(file, s.data, s.Layout); err != nil || !bytes.Equal(got, s.want) {
			t.Errorf("%x gives %x, %v", s.data, got, err)
		}
		for size := range s.data {
			if _, err := Decode(file, s.data[:size], s.Layout); !errors.Is(err, errDamaged) {
				t.Errorf("%x gives %v", s.data[:size], err)
			}
		}
		file, _ = meshtest.Open(t, "", input.Limits{Bytes: 50}, nil)
		if _, err := Decode(file, s.data, s.Layout); !errors.Is(err, input.ErrLimit) {
			t.Errorf("past the limit, got %v", err)
		}
	}
}

func TestFilters(t *testing.T) {
	for name, c := range map[string][2][]byte{
		"OCTAHEDRAL":  {unhex("7f497f00"), packed[int8](76, 0, -102, 0)},
		"QUATERNION":  {unhex("00009c6c0000fd7f"), packed[int16](0, 26213, 0, 19660)},
		"EXPONENTIAL": {unhex("003000f3"), packed[float32](1.5)},
		"COLOR":       {unhex("7f7f00ff"), {254, 127, 0, 255}},
	} {
		if err := unfilter(c[0], len(c[0]), name); err != nil || !bytes.Equal(c[0], c[1]) {
			t.Errorf("%s gives %x, %v; want %x", name, c[0], err, c[1])
		}
	}
}

func FuzzDecode(f *testing.F) {
	for i, filter := range []string{"OCTAHEDRAL", "COLOR", "EXPONENTIAL", "QUATERNION"} {
		s := samples[i]
		f.Add(s.data, s.Count, s.Stride, s.Mode, filter)
	}
	f.Fuzz(func(t *testing.T, data []byte, count, stride int64, mode, filter string) {
		file, _ := meshtest.Open(t, "", meshtest.SmallLimits, nil)
		if got, err := Decode(file, data, Layout{count, stride, mode, filter}); err == nil && int64(len(got)) != count*stride {
			t.Fatalf("got %d bytes for %d elements of %d", len(got), count, stride)
		}
	})
}
