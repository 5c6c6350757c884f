package io.sqlxml.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.DriverManager;
import java.sql.SQLException;
import org.h2.engine.SysProperties;
import org.h2.tools.Server;

/** A rig's database as a server that other processes can reach, which H2 has to be made into. */
public final class RemoteDatabase implements AutoCloseable {
    private final Server h2;
    private final String url;

    private RemoteDatabase(Rig rig, String h2Database) throws SQLException {
        assertThat(SysProperties.BIND_ADDRESS)
                .as("h2.bindAddress, which the build sets")
                .isEqualTo("127.0.0.1");
        h2 = rig.engine == Engine.H2 ? Server.createTcpServer("-tcpPort", "0").start() : null;
        url = h2 == null ? rig.url() : "jdbc:h2:tcp://127.0.0.1:" + h2.getPort() + "/" + h2Database;
    }

    public static RemoteDatabase of(Rig rig) throws SQLException {
        return new RemoteDatabase(rig, rig.url().replace("jdbc:h2:", ""));
    }

    /** On H2 this is another, empty database in the rig's folder, for more rows than the tests' own heap should hold. */
    public static RemoteDatabase onDisk(Rig rig) throws SQLException {
        String file = rig.folder.resolve("db").toString();
        if (rig.engine == Engine.H2) {
            DriverManager.getConnection("jdbc:h2:" + file).close();
        }
        return new RemoteDatabase(rig, file);
    }

    public String url() {
        return url;
    }

    @Override
    public void close() {
        if (h2 != null) {
            h2.stop();
        }
    }
}
