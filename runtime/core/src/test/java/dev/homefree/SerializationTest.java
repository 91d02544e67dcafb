package dev.homefree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Base64;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

@SuppressWarnings("LockNotBeforeTry")
class SerializationTest {
  /** What {@link #sample} gave in the first release that could store locks. It must always open. */
  private static final String STORED =
"""
rO0ABXVyABNbTGphdmEubGFuZy5PYmplY3Q7kM5YnxBzKWwCAAB4cAAAAAdzcgAyZGV2LmhvbWVmcmVlLmludGVy
      bmFsLmJhc2Uuc2VjdGlvbi5TdG9yZWRDb25kaXRpb24AAAAAAAAAAAIAAUwABGxvY2t0ABJMamF2YS9sYW5nL09i
      amVjdDt4cHNyACpkZXYuaG9tZWZyZWUuaW50ZXJuYWwuZmFzdC5sb2NrLlN0b3JlZExvY2sAAAAAAAAAAAIAA1oA
      BGZhaXJMAAVtdXRleHEAfgADTAAEbmFtZXQAEkxqYXZhL2xhbmcvU3RyaW5nO3hwAX5yAC9kZXYuaG9tZWZyZWUu
      aW50ZXJuYWwuZmFzdC5sb2NrLlN0b3JlZExvY2skS2luZAAAAAAAAAAAEgAAeHIADmphdmEubGFuZy5FbnVtAAAA
      AAAAAAASAAB4cHQACUVYQ0xVU0lWRXQABm9yZGVyc3NyAB5kZXYuaG9tZWZyZWUuRWxpZGVkTG9jayRTdG9yZWQA
      AAAAAAAAAAIAAUwABGNvcmVxAH4AA3hwcQB+AAdzcgAwZGV2LmhvbWVmcmVlLkVsaWRlZFJlYWRXcml0ZUxvY2sk
      UmVhZExvY2skU3RvcmVkAAAAAAAAAAACAAFMAARjb3JlcQB+AAN4cHNyADNkZXYuaG9tZWZyZWUuaW50ZXJuYWwu
      ZmFzdC5sb2NrLlN0b3JlZExvY2skUmVhZFNpZGUAAAAAAAAAAAIAAkwABG5hbWVxAH4ABkwACXdyaXRlU2lkZXEA
      fgADeHB0AAtwcmljZXMucmVhZHNxAH4ABQB+cQB+AAh0AApSRUFEX1dSSVRFdAAMcHJpY2VzLndyaXRlc3IAIGRl
      di5ob21lZnJlZS5FbGlkZWRSZWFkV3JpdGVMb2NrAAAAAAAAAAECAAJMAAhyZWFkTG9ja3QAK0xkZXYvaG9tZWZy
      ZWUvRWxpZGVkUmVhZFdyaXRlTG9jayRSZWFkTG9jaztMAAl3cml0ZUxvY2t0ABlMZGV2L2hvbWVmcmVlL0VsaWRl
      ZExvY2s7eHBxAH4AEHNxAH4ADXEAfgAUc3EAfgACcQB+ABRzcQB+AA1zcQB+AAUAc3IAKGphdmEudXRpbC5jb25j
      dXJyZW50LmxvY2tzLlJlZW50cmFudExvY2tmVagsLMhq6wIAAUwABHN5bmN0AC9MamF2YS91dGlsL2NvbmN1cnJl
      bnQvbG9ja3MvUmVlbnRyYW50TG9jayRTeW5jO3hwc3IANGphdmEudXRpbC5jb25jdXJyZW50LmxvY2tzLlJlZW50
      cmFudExvY2skTm9uZmFpclN5bmNliDLnU3u/CwIAAHhyAC1qYXZhLnV0aWwuY29uY3VycmVudC5sb2Nrcy5SZWVu
      dHJhbnRMb2NrJFN5bmO4HqKUqkRafAIAAHhyADVqYXZhLnV0aWwuY29uY3VycmVudC5sb2Nrcy5BYnN0cmFjdFF1
      ZXVlZFN5bmNocm9uaXplcmZVqEN1P1LjAgABSQAFc3RhdGV4cgA2amF2YS51dGlsLmNvbmN1cnJlbnQubG9ja3Mu
      QWJzdHJhY3RPd25hYmxlU3luY2hyb25pemVyM9+vua1tb6kCAAB4cAAAAABwcQB+ACI=
""";

  private static byte[] write(Object value) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static Object[] read(byte[] bytes) throws Exception {
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (Object[]) in.readObject();
    }
  }

  static Object[] sample() {
    ElidedLock lock = new ElidedLock(true).named("orders");
    ElidedReadWriteLock prices = new ElidedReadWriteLock().named("prices");
    ReentrantLock existing = new ReentrantLock();
    lock.lock();
    prices.readLock().lock();
    return new Object[] {
      lock.newCondition(),
      lock,
      prices.readLock(),
      prices,
      prices.writeLock().newCondition(),
      ElidedLock.wrap(existing),
      existing
    };
  }

  @Test
  void locksComeBackUnlockedWithTheirConditionsAndViews() throws Exception {
    assertIsSample(read(write(sample())));
  }

  @Test
  void whatAnEarlierReleaseStoredStillOpens() throws Exception {
    assertIsSample(read(Base64.getMimeDecoder().decode(STORED)));
  }

  private static void assertIsSample(Object[] copy) {
    ElidedLock lock = (ElidedLock) copy[1];
    assertThat(lock).hasToString("ElidedLock[orders][Unlocked]");
    assertThat(lock.isFair()).isTrue();
    assertThat(lock.<Boolean>call(tx -> lock.hasWaiters((Condition) copy[0]))).isFalse();

    ElidedReadWriteLock prices = (ElidedReadWriteLock) copy[3];
    assertThat(prices.readLock())
        .isSameAs(copy[2])
        .hasToString("ReadLock[prices.read][Read locks = 0]");
    assertThat(prices.writeLock().<Boolean>call(tx -> prices.hasWaiters((Condition) copy[4])))
        .isFalse();
    prices.readLock().lock();
    assertThat(prices.writeLock().tryLock()).isFalse();

    ((ElidedLock) copy[5]).lock();
    assertThat(((ReentrantLock) copy[6]).isHeldByCurrentThread()).isTrue();
  }

  @Test
  void aLockOnAMachineSaysWhyItCannotBeStored() {
    ElidedLock lock = Machine.builder().build().newLock(Scheme.HLE, BaseLock.ttas());

    assertThatThrownBy(() -> write(lock))
        .isInstanceOf(NotSerializableException.class)
        .hasMessageContaining("machine");
  }
}
