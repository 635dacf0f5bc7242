// Site builds the browser page as a folder of static files. It runs in a clone of the repository,
// and needs Go and Node.js. See docs/browser.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/pflag"
)

const usage = `Usage:
  go run ./scripts/site [flags] DIR            build the site in DIR
  go run ./scripts/site [flags] --serve [DIR]  build it, and serve it on this machine only

Flags:
`

type options struct {
	dir, course string
	serve       bool
	port        int
}

func main() {
	opts, err := parseFlags(os.Args[1:], os.Stdout)
	if errors.Is(err, pflag.ErrHelp) {
		return
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "site: %v\nTry go run ./scripts/site --help.\n", err)
		os.Exit(2)
	}
	if err := run(opts); err != nil {
		fmt.Fprintln(os.Stderr, "site:", err)
		os.Exit(1)
	}
}

func parseFlags(args []string, out io.Writer) (opts options, err error) {
	flags := pflag.NewFlagSet("site", pflag.ContinueOnError)
	flags.StringVar(&opts.course, "course", "", "publish the lessons and assignments of `FOLDER`, without their hidden checks")
	flags.BoolVar(&opts.serve, "serve", false, "then serve the site until Ctrl-C")
	flags.IntVar(&opts.port, "port", 8324, "serve on port `N`; 0 takes any that is free")
	flags.Usage = func() { io.WriteString(out, usage+flags.FlagUsages()) }
	if err := flags.Parse(args); err != nil {
		return opts, err
	}
	opts.dir = flags.Arg(0)
	if flags.NArg() > 1 || opts.dir == "" && !opts.serve {
		return opts, errors.New("name one folder for the site")
	}
	return opts, nil
}

func run(opts options) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := checkTarget(opts.dir); err != nil {
		return err
	}
	s, err := build(ctx, opts.course)
	if err != nil {
		return err
	}
	if opts.dir != "" {
		if err := s.write(opts.dir); err != nil {
			return err
		}
		fmt.Printf("Built the site in %s.\n", opts.dir)
	}
	if !opts.serve {
		return nil
	}
	return serve(ctx, s, opts.port)
}

func serve(ctx context.Context, s site, port int) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return fmt.Errorf("%w; --port chooses another", err)
	}
	server := &http.Server{Handler: s, ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { _ = server.Close() }) // Serve tells why it ended
	fmt.Printf("Serving it at http://%s/ until Ctrl-C.\n", listener.Addr())
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
