SELECT Manifest.id, Manifest.truck, Parcel.grams
FROM manifest Manifest
JOIN parcel Parcel ON Parcel.manifest_id = Manifest.id
WHERE Manifest.exported = 0
ORDER BY Manifest.id, Parcel.grams
FOR XML AUTO
