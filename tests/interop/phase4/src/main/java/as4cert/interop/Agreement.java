package as4cert.interop;

import com.helger.json.IJsonObject;
import com.helger.phase4.crypto.IAS4CryptoFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;

/** One ENTSOG agreement. Its stores trust the partner's agreed certificate and nothing else. */
record Agreement(
    String id,
    String keyType,
    IAS4CryptoFactory signing,
    IAS4CryptoFactory decryption,
    X509Certificate partnerEncryption) {

  static Agreement read(IJsonObject json) throws IOException, GeneralSecurityException {
    var partner = Stores.chain(Path.of(json.getAsString("tester_sign")))[0];
    var own = Path.of(json.getAsString("product_sign"));
    return new Agreement(
        json.getAsString("id"),
        Stores.chain(own)[0].getPublicKey().getAlgorithm(),
        factory(own, partner),
        factory(Path.of(json.getAsString("product_encrypt")), partner),
        Stores.chain(Path.of(json.getAsString("tester_encrypt")))[0]);
  }

  private static IAS4CryptoFactory factory(Path pem, X509Certificate partner)
      throws IOException, GeneralSecurityException {
    var own = Stores.keys(pem);
    own.setCertificateEntry("partner", partner);
    return Stores.factory(own, Stores.trusting(partner));
  }
}
