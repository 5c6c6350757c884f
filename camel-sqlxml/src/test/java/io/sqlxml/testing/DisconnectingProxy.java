package io.sqlxml.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stands on loopback before the test's database, and cuts the connection once the client has sent so many bytes. */
public final class DisconnectingProxy implements AutoCloseable {
    private static final Pattern ADDRESS = Pattern.compile("//([^:/]+):(\\d+)");

    private final ServerSocket listener = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicLong allowance;
    private final String url;

    public DisconnectingProxy(String jdbcUrl, long cutAfterBytes) throws IOException {
        Matcher server = ADDRESS.matcher(jdbcUrl);
        assertThat(server.find()).as("a host and port in the URL").isTrue();
        String host = server.group(1);
        int port = Integer.parseInt(server.group(2));
        url = server.replaceFirst("//127.0.0.1:" + listener.getLocalPort());
        allowance = new AtomicLong(cutAfterBytes);
        threads.execute(() -> accept(host, port));
    }

    public String url() {
        return url;
    }

    private void accept(String host, int port) {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(host, port);
                threads.execute(() -> pump(client, server, true));
                threads.execute(() -> pump(server, client, false));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void pump(Socket from, Socket to, boolean counted) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] bytes = new byte[8192];
            for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
                if (counted && allowance.addAndGet(-count) < 0) {
                    allowance.set(Long.MAX_VALUE);
                    return;
                }
                to.getOutputStream().write(bytes, 0, count);
            }
        } catch (IOException cut) {
            // The other direction has closed both sockets.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
