package memory

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestCgroupLimit(t *testing.T) {
	const (
		v2 = "30 20 0:26 / /v2 rw shared:4 - cgroup2 cgroup2 rw\n"
		v1 = "31 20 0:27 / /v\\0401 rw - cgroup cgroup rw,cpu,memory\n"
	)
	system := fstest.MapFS{}
	for name, text := range map[string]string{
		"v2/a/memory.max": "500", "v2/a/b/memory.max": "max", "v2/a/b/c:d/memory.max": "300", "v2/other/memory.max": "1",
		"v 1/memory.limit_in_bytes": "9000", "v 1/a/memory.limit_in_bytes": "700", "v 1/a/b/memory.limit_in_bytes": "800",
	} {
		system[name] = &fstest.MapFile{Data: []byte(text + "\n")}
	}
	for _, c := range []struct {
		groups, mounts string
		want           uint64
	}{
		{"0::/a/b/c:d\n", v2, 300},
		{"0::/a/b\n", v2, 500},
		{"0::/\n", v2, math.MaxUint64},
		{"0::/../v2/other\n", v2, math.MaxUint64},
		{"5:pids:/other\n4:cpu,memory:/a/b\n0::/\n", v2 + v1, 700},
		{"4:memory:/box/1\n", "31 20 0:27 /box/1 /v\\0401 ro - cgroup cgroup rw,memory\n", 9000},
		{"4:memory:/box/1/a\n", "31 20 0:27 /box/1 /v\\0401 ro - cgroup cgroup rw,memory\n", 700},
		{"", "", math.MaxUint64},
	} {
		system["proc/self/cgroup"] = &fstest.MapFile{Data: []byte(c.groups)}
		system["proc/self/mountinfo"] = &fstest.MapFile{Data: []byte(c.mounts)}
		if got := cgroupLimit(system); got != c.want {
			t.Errorf("%q has the limit %d, want %d", c.groups, got, c.want)
		}
	}
}
