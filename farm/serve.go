package farm

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// ServerOptions adjusts [Serve].
type ServerOptions struct {
	// Listen is the host and port. The default is 127.0.0.1:4222, and port 0 is any that is free.
	Listen string
	// Token is the secret that clients and workers must give. Only a loopback address may go without.
	Token string
	// TLS, if not nil, encrypts every connection.
	TLS *tls.Config
	// Version is the [Options.Version] that clients and workers must have.
	Version string
	// Lease is how long a worker may be silent before its tasks go to others. The default is 10 seconds.
	Lease time.Duration
	// Ready, if not nil, is called with the server's address once it can be used.
	Ready func(url string)
	// Log, if not nil, receives the server's warnings, a line at a time. It may be called concurrently.
	Log func(line string)
}

// ErrExposed is matched by the error of a server that would be open to a network without a token.
var ErrExposed = errors.New("an address other than loopback needs a token")

const shortestLease = 100 * time.Millisecond

// Serve runs a NATS server with JetStream until ctx ends, and then returns nil. It keeps the queue and
// the results in the directory store, where the next server finds them.
func Serve(ctx context.Context, store string, options ServerOptions) error {
	host, port, err := options.address()
	switch {
	case err != nil:
		return err
	case store == "":
		return errors.New("the server needs a directory to store jobs in")
	case options.Lease != 0 && options.Lease < shortestLease:
		return fmt.Errorf("the lease is %v; it must be at least %v", options.Lease, shortestLease)
	}
	// The server opens its store before its port. If another has the port, it may have the store too.
	probe, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
	if err != nil {
		return err
	}
	if err := errors.Join(probe.Close(), os.MkdirAll(store, 0o700)); err != nil {
		return err
	}
	s, err := server.NewServer(&server.Options{
		Host: host, Port: cmp.Or(port, server.RANDOM_PORT), Authorization: options.Token, TLSConfig: options.TLS,
		AuthTimeout: 10, TLSTimeout: 10, JetStream: true, StoreDir: store, NoSigs: true, DisableJetStreamBanner: true,
	})
	if err != nil {
		return err
	}
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	s.SetLogger(serverLog{&options, stop}, false, false)
	s.Start()
	defer s.WaitForShutdown()
	defer s.Shutdown()
	for !s.ReadyForConnections(retryDelay) {
		if running.Err() != nil {
			return unlessEnded(ctx, context.Cause(running))
		}
	}
	url := s.ClientURL()
	if err := options.makeQueue(running, s, url); err != nil {
		return unlessEnded(ctx, err)
	}
	if options.Ready != nil {
		options.Ready(url)
	}
	<-running.Done()
	return unlessEnded(ctx, context.Cause(running))
}

// address returns where to listen, unless that would leave the server open to others.
func (o *ServerOptions) address() (host string, port int, err error) {
	listen := cmp.Or(o.Listen, "127.0.0.1:4222")
	host, digits, splitErr := net.SplitHostPort(listen)
	number, err := strconv.ParseUint(digits, 10, 16)
	if splitErr != nil || err != nil {
		return "", 0, fmt.Errorf("the address to listen on must be like 127.0.0.1:4222, not %q", listen)
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1" // whatever the resolver says
	}
	if ip, err := netip.ParseAddr(host); o.Token == "" && (err != nil || !ip.IsLoopback()) {
		return "", 0, fmt.Errorf("cannot listen on %s: %w", listen, ErrExposed)
	}
	return cmp.Or(host, "0.0.0.0"), int(number), nil
}

// makeQueue sets up the queue from within the process, where no certificate is asked for.
func (o *ServerOptions) makeQueue(ctx context.Context, s *server.Server, url string) error {
	url = strings.Replace(url, "tls://", "nats://", 1)
	l, err := dial(ctx, url, Options{Token: o.Token, Version: o.Version}, 0, nats.InProcessServer(s))
	if err != nil {
		return err
	}
	defer l.conn.Close()
	_, err = l.makeQueue(ctx, true, o.Lease)
	return err
}

// serverLog passes on the server's warnings, and stops it at a fatal one.
type serverLog struct {
	options *ServerOptions
	stop    context.CancelCauseFunc
}

func (l serverLog) line(format string, args []any) string {
	line := fmt.Sprintf(format, args...)
	if l.options.Token != "" {
		line = strings.ReplaceAll(line, l.options.Token, "[token]")
	}
	// A message that cannot be parsed is quoted, and might hold part of a token.
	line, _, _ = strings.Cut(line, "proto=")
	return line
}

func (serverLog) Noticef(string, ...any) {}
func (serverLog) Debugf(string, ...any)  {}
func (serverLog) Tracef(string, ...any)  {}

func (l serverLog) Errorf(format string, args ...any) { l.Warnf(format, args...) }
func (l serverLog) Fatalf(format string, args ...any) { l.stop(errors.New(l.line(format, args))) }

func (l serverLog) Warnf(format string, args ...any) {
	if l.options.Log != nil {
		l.options.Log(l.line(format, args))
	}
}
