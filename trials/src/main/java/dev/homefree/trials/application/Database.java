package dev.homefree.trials.application;

import dev.homefree.trials.Load;
import java.net.URL;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** H2 in memory. Clients sum ranges of one table, and one time in ten move money within a range. */
public final class Database implements Load {
  private static final String URL = "jdbc:h2:mem:bank;DB_CLOSE_DELAY=-1;LOCK_TIMEOUT=60000";
  private static final int BRANCHES = 1000;
  private static final int ACCOUNTS_IN_A_BRANCH = 10;
  private static final long OPENING_BALANCE = 100;

  private record Client(PreparedStatement sum, PreparedStatement move) {}

  private final Map<Integer, Client> clients = new ConcurrentHashMap<>();

  public Database() throws SQLException {
    try (Connection connection = DriverManager.getConnection(URL);
        Statement statement = connection.createStatement()) {
      statement.execute("create table account(id int primary key, balance bigint)");
      statement.execute(
          "insert into account select x - 1, %d from system_range(1, %d)"
              .formatted(OPENING_BALANCE, BRANCHES * ACCOUNTS_IN_A_BRANCH));
    }
  }

  private Client clientOf(int thread) throws SQLException {
    Client client = clients.get(thread);
    if (client == null) {
      Connection connection = DriverManager.getConnection(URL);
      client =
          new Client(
              connection.prepareStatement(
                  "select sum(balance) from account where id between ? and ?"),
              connection.prepareStatement(
                  "update account set balance = balance + case id when ?1 then -1 else 1 end where id between ?1 and ?1 + 1"));
      clients.put(thread, client);
    }
    return client;
  }

  @Override
  public long run(int thread, int turn) throws SQLException {
    Client client = clientOf(thread);
    int first = Math.floorMod(turn * 7919 + thread * 251, BRANCHES) * ACCOUNTS_IN_A_BRANCH;
    if (turn % 10 == 0) {
      client.move().setInt(1, first);
      return Load.expect(client.move().executeUpdate(), 2);
    }
    return sum(client, first, ACCOUNTS_IN_A_BRANCH);
  }

  private static long sum(Client client, int first, int accounts) throws SQLException {
    client.sum().setInt(1, first);
    client.sum().setInt(2, first + accounts - 1);
    try (ResultSet row = client.sum().executeQuery()) {
      row.next();
      return Load.expect(row.getLong(1), accounts * OPENING_BALANCE) * row.getLong(1);
    }
  }

  @Override
  public void audit() throws SQLException {
    sum(clientOf(0), 0, BRANCHES * ACCOUNTS_IN_A_BRANCH);
  }
}
