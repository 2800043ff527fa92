package io.sparktriage.cli.database;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;

/** A connection that shares its file with other processes and survives being killed. */
final class Session implements AutoCloseable {
    private static final Duration LOCK_WAIT = Duration.ofSeconds(60);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(20);
    private static final int MOST_COPIES = 5;

    private final Connection connection;
    private final boolean writable;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    @FunctionalInterface
    interface Work {
        void run() throws SQLException;
    }

    @FunctionalInterface
    interface Reading<T> {
        T from(ResultSet row) throws SQLException;
    }

    private Session(Connection connection, boolean writable) {
        this.connection = connection;
        this.writable = writable;
    }

    static Session open(Path file) throws SQLException {
        DatabaseFiles.loadSqlite(file);
        return DatabaseFiles.prepareForWriting(file) ? openForWriting(file) : openReadOnly(file);
    }

    private static Session openForWriting(Path file) throws SQLException {
        // As a URI, a name with '?' or ':memory:' in it is just a name.
        Session session = connect(file.toUri().toString(), true);
        return session.prepare(() -> {
            boolean current = session.isCurrent();
            session.useWriteAheadLog();
            if (!current) {
                session.upgrade();
            }
        });
    }

    /**
     * Reads a copy in a temporary database, which can also be upgraded. A reader that cannot make the write-ahead log's
     * files takes no locks, so a scan that starts later would change the file under it.
     */
    static Session openReadOnly(Path file) throws SQLException {
        Session copy = connect("", false);
        return copy.prepare(() -> {
            copy.copyFrom(file);
            if (!copy.isCurrent()) {
                copy.upgrade();
            }
        });
    }

    private void copyFrom(Path file) throws SQLException {
        for (int tries = 0; tries < MOST_COPIES; tries++) {
            DatabaseFiles.State before = DatabaseFiles.state(file);
            // With a write-ahead log SQLite locks as usual. Without one, only an immutable file can be opened.
            String uri = file.toUri() + (before.hasLog() ? "?mode=ro" : "?mode=ro&immutable=1");
            try (Session source = connect(uri, false)) {
                int version = Schema.check(source.connection);
                connection.unwrap(SQLiteConnection.class).getDatabase().restore("main", uri, null);
                // The driver does not report a copy that fails, which leaves this database empty.
                if (Schema.check(connection) != version) {
                    throw new SQLException(
                            "it is read-only, and could not be copied to the temporary directory to be read");
                }
                if (before.hasLog() || before.equals(DatabaseFiles.state(file))) {
                    return;
                }
            } catch (SQLException failure) {
                if (before.equals(DatabaseFiles.state(file))) {
                    throw failure;
                }
            }
        }
        throw new SQLException("it kept changing while it was read; try again");
    }

    private boolean isCurrent() throws SQLException {
        return Schema.check(connection) == Schema.VERSION;
    }

    /** Returns this session once the work is done, and closes it if the work fails. */
    private Session prepare(Work work) throws SQLException {
        try {
            work.run();
            return this;
        } catch (SQLException refused) {
            close();
            throw refused;
        }
    }

    /** An empty URI gives a temporary database. */
    private static Session connect(String uri, boolean writable) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout((int) LOCK_WAIT.toMillis());
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        // With a write-ahead log this loses nothing when the process dies, and a power cut can cost only the last rows.
        config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
        return new Session(config.createConnection("jdbc:sqlite:" + uri), writable);
    }

    private void upgrade() throws SQLException {
        commit(() -> Schema.upgrade(connection, this));
    }

    boolean isWritable() {
        return writable;
    }

    /** SQLite does not wait for the lock that this switch needs, so of two scans that start together one must retry. */
    private void useWriteAheadLog() throws SQLException {
        for (long retries = LOCK_WAIT.dividedBy(RETRY_PAUSE); ; retries--) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("PRAGMA journal_mode = WAL");
                // At SQLite's default of 1,000 pages, a scan would wait for the disk after every hundred rows or so.
                statement.execute("PRAGMA wal_autocheckpoint = 4000");
                return;
            } catch (SQLException failure) {
                if (failure.getErrorCode() != SQLiteErrorCode.SQLITE_BUSY.code || retries == 0) {
                    throw failure;
                }
                LockSupport.parkNanos(RETRY_PAUSE.toNanos());
            }
        }
    }

    /** Does all of the work or none. It takes the write lock first, as only then does SQLite wait for it. */
    void inTransaction(Work work) throws SQLException {
        if (!writable) {
            throw new SQLException("read-only", "", SQLiteErrorCode.SQLITE_READONLY.code);
        }
        commit(work);
    }

    private void commit(Work work) throws SQLException {
        update("BEGIN IMMEDIATE");
        try {
            work.run();
            update("COMMIT");
        } catch (SQLException failure) {
            try {
                update("ROLLBACK");
            } catch (SQLException alreadyRolledBack) {
                failure.addSuppressed(alreadyRolledBack);
            }
            throw failure;
        }
    }

    void update(String sql, @Nullable Object... values) throws SQLException {
        bind(sql, values).executeUpdate();
    }

    /** Inserts a row, given each column's name and value. The clause is {@code INSERT} or, for instance, {@code INSERT OR REPLACE}. */
    void insert(String clause, String table, Row row) throws SQLException {
        update(clause + " INTO " + table + " " + row.names() + " VALUES " + row.parameters(), row.values());
    }

    /** Returns the first column of every row. */
    List<String> query(String sql, @Nullable Object... values) throws SQLException {
        try (ResultSet rows = bind(sql, values).executeQuery()) {
            List<String> column = new ArrayList<>();
            while (rows.next()) {
                column.add(rows.getString(1));
            }
            return column;
        }
    }

    <T> Optional<T> first(String sql, Reading<T> reading, @Nullable Object... values) throws SQLException {
        try (ResultSet rows = bind(sql, values).executeQuery()) {
            return rows.next() ? Optional.of(reading.from(rows)) : Optional.empty();
        }
    }

    /** The caller closes the rows, before it runs the same query again. */
    ResultSet rows(String sql, @Nullable Object... values) throws SQLException {
        return bind(sql, values).executeQuery();
    }

    private PreparedStatement bind(String sql, @Nullable Object[] values) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int index = 0; index < values.length; index++) {
            statement.setObject(index + 1, values[index]);
        }
        return statement;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
