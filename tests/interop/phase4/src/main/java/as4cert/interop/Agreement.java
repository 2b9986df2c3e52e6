package as4cert.interop;

import com.helger.json.IJsonObject;
import com.helger.phase4.crypto.AS4CryptoFactoryInMemoryKeyStore;
import com.helger.phase4.crypto.IAS4CryptoFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;

/** One ENTSOG agreement. Its stores trust the partner's agreed certificate and nothing else. */
record Agreement(
    String id,
    String use,
    String keyType,
    IAS4CryptoFactory signing,
    IAS4CryptoFactory decryption,
    X509Certificate partnerEncryption) {

  static Agreement read(IJsonObject json) throws IOException, GeneralSecurityException {
    var partner = chain(json.getAsString("tester_sign"))[0];
    var own = json.getAsString("product_sign");
    return new Agreement(
        json.getAsString("id"),
        json.getAsString("use"),
        chain(own)[0].getPublicKey().getAlgorithm(),
        factory(own, partner),
        factory(json.getAsString("product_encrypt"), partner),
        chain(json.getAsString("tester_encrypt"))[0]);
  }

  static X509Certificate[] chain(String file) throws IOException, GeneralSecurityException {
    return Keys.certificates(Files.readAllBytes(Path.of(file)));
  }

  private static IAS4CryptoFactory factory(String file, X509Certificate partner)
      throws IOException, GeneralSecurityException {
    var chain = chain(file);
    var pem = Files.readString(Path.of(file.replaceFirst("pem$", "key")));
    var der = Base64.getMimeDecoder().decode(pem.replaceAll("-----.*-----", ""));
    var keys = KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm());
    var own = Keys.emptyStore();
    var key = keys.generatePrivate(new PKCS8EncodedKeySpec(der));
    own.setKeyEntry("own", key, Keys.PASSWORD, chain);
    own.setCertificateEntry("partner", partner);
    var trusted = Keys.emptyStore();
    trusted.setCertificateEntry("partner", partner);
    return new AS4CryptoFactoryInMemoryKeyStore(own, "own", Keys.PASSWORD, trusted);
  }
}
