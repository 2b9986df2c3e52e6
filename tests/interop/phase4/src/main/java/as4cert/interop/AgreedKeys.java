package as4cert.interop;

import com.helger.phase4.crypto.ECryptoMode;
import com.helger.phase4.crypto.IAS4CryptoFactory;
import com.helger.phase4.crypto.IAS4PModeAwareCryptoFactory;
import com.helger.phase4.model.pmode.IPMode;
import java.security.KeyStore;
import java.util.function.Function;
import org.apache.wss4j.common.crypto.Crypto;

/** For one request: the keys of whichever agreement phase4 selects for it. */
final class AgreedKeys implements IAS4PModeAwareCryptoFactory {
  private final Entsog profile;
  private final Function<Agreement, IAS4CryptoFactory> purpose;
  private IAS4CryptoFactory keys;

  AgreedKeys(Entsog profile, Function<Agreement, IAS4CryptoFactory> purpose) {
    this.profile = profile;
    this.purpose = purpose;
    this.keys = purpose.apply(profile.agreements.get(0));
  }

  @Override
  public void setContextPMode(IPMode pmode) {
    keys = purpose.apply(profile.agreement(pmode.getAgreement()));
  }

  @Override
  public Crypto getCrypto(ECryptoMode mode) {
    return keys.getCrypto(mode);
  }

  @Override
  public KeyStore getKeyStore() {
    return keys.getKeyStore();
  }

  @Override
  public KeyStore.PrivateKeyEntry getPrivateKeyEntry() {
    return keys.getPrivateKeyEntry();
  }

  @Override
  public String getKeyAlias() {
    return keys.getKeyAlias();
  }

  @Override
  public char[] getKeyPasswordPerAliasCharArray(String alias) {
    return keys.getKeyPasswordPerAliasCharArray(alias);
  }

  @Override
  public KeyStore getTrustStore() {
    return keys.getTrustStore();
  }
}
